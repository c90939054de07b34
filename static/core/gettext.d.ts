// Django's translation catalog, which /translations.js puts on the page.
declare function gettext(message: string): string;
declare function pgettext(context: string, message: string): string;
declare function ngettext(singular: string, plural: string, count: number): string;
declare function interpolate(format: string, values: Record<string, string | number>, named: true): string;
