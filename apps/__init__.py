"""The Kyusui apps. docs/architecture.md gives their order."""
