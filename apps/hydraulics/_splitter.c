/* Splits the tables (arrays of objects) of a JSON object into columns, without a Python object for each row.
 *
 * It knows keys and punctuation only. Each distinct value is copied, as text, into a JSON array (a pool),
 * which msgspec then reads and validates. At anything unexpected it gives up, and Python reads the text.
 */

#define Py_LIMITED_API 0x030B0000
#define PY_SSIZE_T_CLEAN
#include <Python.h>

#include <stdbool.h>
#include <stdint.h>
#include <string.h>

enum {
    MAX_KEYS = 32,
    MAX_POOLS = 64,
    MAX_TEXT_BYTES = 1 << 24, /* so that offsets and codes fit 32 bits */
    MAX_TABLES = 4,
    MAX_PROBES = 256, /* text made to collide must not cost quadratic time */
    FIRST_SLOTS = 16,
};

typedef struct {
    const char *at, *end;
} Span;

typedef struct {
    char *bytes;
    size_t size, capacity;
} Buffer;

typedef struct {
    uint32_t hash, offset, length, code; /* code 0: empty */
} Slot;

typedef struct {
    Buffer values; /* each after a comma */
    Slot *slots;
    uint32_t slot_count, value_count;
} Pool;

typedef struct {
    Span names[MAX_KEYS];
    Pool *pools[MAX_KEYS];
    Py_ssize_t count;
} Keys;

typedef struct {
    Keys keys;
    Py_ssize_t max_rows;
    Span found; /* NULL if the text lacks it */
    Buffer codes;
} Table;

/* Room for so many more bytes, or NULL. */
static char *extend(Buffer *buffer, size_t size) {
    if (buffer->size + size > buffer->capacity) {
        size_t capacity = 2 * (buffer->size + size);
        char *bytes = PyMem_Realloc(buffer->bytes, capacity);
        if (!bytes) return NULL;
        buffer->bytes = bytes;
        buffer->capacity = capacity;
    }
    buffer->size += size;
    return buffer->bytes + buffer->size - size;
}

static uint32_t hash_of(Span text) {
    const uint64_t odd = 0x9E3779B97F4A7C15u;
    uint64_t hash = 0, word;
    for (; text.end - text.at >= 8; text.at += 8) {
        memcpy(&word, text.at, 8);
        hash = (hash ^ word) * odd;
        hash ^= hash >> 32;
    }
    for (word = 0; text.at < text.end; text.at++) word = word << 8 | (unsigned char)*text.at;
    hash = (hash ^ word) * odd;
    return (uint32_t)((hash ^ hash >> 32) * odd >> 32);
}

static bool double_slots(Pool *pool) {
    uint32_t count = pool->slot_count ? 2 * pool->slot_count : FIRST_SLOTS;
    Slot *slots = PyMem_Calloc(count, sizeof(Slot));
    if (!slots) return false;
    for (uint32_t old = 0; old < pool->slot_count; old++) {
        if (!pool->slots[old].code) continue;
        uint32_t place = pool->slots[old].hash & (count - 1);
        while (slots[place].code) place = (place + 1) & (count - 1);
        slots[place] = pool->slots[old];
    }
    PyMem_Free(pool->slots);
    pool->slots = slots;
    pool->slot_count = count;
    return true;
}

/* The value's place in the pool, counted from 1; 0 to give up. */
static uint32_t code_of(Pool *pool, Span value) {
    if (2 * pool->value_count >= pool->slot_count && !double_slots(pool)) return 0;
    uint32_t hash = hash_of(value), length = (uint32_t)(value.end - value.at);
    for (uint32_t probe = 0; probe < MAX_PROBES; probe++) {
        Slot *slot = &pool->slots[(hash + probe) & (pool->slot_count - 1)];
        if (!slot->code) {
            char *copy = extend(&pool->values, length + 1);
            if (!copy) return 0;
            *copy++ = ',';
            memcpy(copy, value.at, length);
            *slot = (Slot){hash, (uint32_t)(copy - pool->values.bytes), length, ++pool->value_count};
            return slot->code;
        }
        if (slot->hash == hash && slot->length == length &&
            !memcmp(pool->values.bytes + slot->offset, value.at, length))
            return slot->code;
    }
    return 0;
}

static inline bool is_space(char letter) {
    return letter == ' ' || letter == '\n' || letter == '\r' || letter == '\t';
}

static inline void skip_spaces(Span *text) {
    while (text->at < text->end && is_space(*text->at)) text->at++;
}

static inline bool take(Span *text, char mark) {
    skip_spaces(text);
    if (text->at == text->end || *text->at != mark) return false;
    text->at++;
    return true;
}

/* From after the opening quote to after the closing one. */
static inline bool skip_string(Span *text) {
    for (const char *at = text->at; at < text->end; at++) {
        if (*at == '"') {
            text->at = at + 1;
            return true;
        }
        if (*at == '\\' && ++at == text->end) break;
    }
    return false;
}

/* To the first comma, space or closing bracket that is outside any string or bracket. */
static inline bool skip_value(Span *text) {
    size_t depth = 0;
    while (text->at < text->end) {
        char letter = *text->at;
        bool closes = letter == '}' || letter == ']';
        if (!depth && (closes || letter == ',' || is_space(letter))) return true;
        text->at++;
        if (letter == '"' && !skip_string(text)) return false;
        depth += letter == '{' || letter == '[';
        depth -= closes;
    }
    return false;
}

/* The index of the key that comes next, or -1. Rows mostly keep one order, so `likely` is tried first. */
static inline Py_ssize_t take_key(Span *text, const Keys *keys, Py_ssize_t likely) {
    if (!take(text, '"')) return -1;
    for (Py_ssize_t tried = 0, key = likely; tried < keys->count; tried++, key++) {
        if (key == keys->count) key = 0;
        Span name = keys->names[key];
        Py_ssize_t length = name.end - name.at;
        if (text->end - text->at > length && text->at[length] == '"' && !memcmp(text->at, name.at, length)) {
            text->at += length + 1;
            return take(text, ':') ? key : -1;
        }
    }
    return -1;
}

static bool split_row(Span *text, const Keys *keys, uint32_t *codes) {
    if (!take(text, '{')) return false;
    Py_ssize_t key = -1;
    do {
        key = take_key(text, keys, key + 1);
        if (key < 0 || codes[key]) return false;
        skip_spaces(text);
        const char *start = text->at;
        if (!skip_value(text) || text->at == start) return false;
        codes[key] = code_of(keys->pools[key], (Span){start, text->at});
        if (!codes[key]) return false;
    } while (take(text, ','));
    return take(text, '}');
}

static bool split_table(Span *text, Table *table) {
    skip_spaces(text);
    const char *start = text->at;
    if (table->found.at || !take(text, '[')) return false;
    if (!take(text, ']')) {
        size_t row_size = table->keys.count * sizeof(uint32_t);
        do {
            char *row = table->max_rows-- > 0 ? extend(&table->codes, row_size) : NULL;
            if (!row || !split_row(text, &table->keys, memset(row, 0, row_size))) return false;
        } while (take(text, ','));
        if (!take(text, ']')) return false;
    }
    table->found = (Span){start, text->at};
    return true;
}

static bool skip_member(Span *text) {
    if (!take(text, '"') || !skip_string(text) || !take(text, ':')) return false;
    skip_spaces(text);
    return skip_value(text);
}

static bool split_object(Span text, const Keys *table_names, Table *tables) {
    if (text.end - text.at > MAX_TEXT_BYTES || !take(&text, '{')) return false;
    do {
        Span member = text;
        Py_ssize_t table = take_key(&text, table_names, 0);
        if (table < 0) text = member;
        if (!(table < 0 ? skip_member(&text) : split_table(&text, &tables[table]))) return false;
    } while (take(&text, ','));
    return take(&text, '}');
}

/* The bridge to Python. _splitter.pyi describes the arguments and the result. */

static bool out_of_range(void) {
    PyErr_SetString(PyExc_ValueError, "A table, key or pool is out of range.");
    return false;
}

static bool read_keys(PyObject *pairs, Pool *pools, Py_ssize_t pool_count, Keys *keys) {
    keys->count = PyTuple_Size(pairs);
    if (keys->count < 1 || keys->count > MAX_KEYS) return out_of_range();
    for (Py_ssize_t key = 0; key < keys->count; key++) {
        const char *name;
        Py_ssize_t length, pool;
        if (!PyArg_ParseTuple(PyTuple_GetItem(pairs, key), "y#n", &name, &length, &pool)) return false;
        if (pool < 0 || pool >= pool_count) return out_of_range();
        keys->names[key] = (Span){name, name + length};
        keys->pools[key] = &pools[pool];
    }
    return true;
}

static bool read_tables(PyObject *given, Pool *pools, Py_ssize_t pool_count, Keys *names, Table *tables) {
    names->count = PyTuple_Size(given);
    if (names->count > MAX_TABLES || pool_count < 0 || pool_count > MAX_POOLS) return out_of_range();
    for (Py_ssize_t index = 0; index < names->count; index++) {
        const char *name;
        Py_ssize_t length;
        PyObject *pairs, *table = PyTuple_GetItem(given, index);
        if (!PyArg_ParseTuple(table, "y#O!n", &name, &length, &PyTuple_Type, &pairs, &tables[index].max_rows) ||
            !read_keys(pairs, pools, pool_count, &tables[index].keys))
            return false;
        names->names[index] = (Span){name, name + length};
    }
    return true;
}

static PyObject *as_tuple(const Table *table, const char *text) {
    if (!table->found.at) return Py_BuildValue("nny", (Py_ssize_t)0, (Py_ssize_t)0, "");
    PyObject *codes = PyBytes_FromStringAndSize(table->codes.bytes, table->codes.size);
    return Py_BuildValue("nnN", table->found.at - text, table->found.end - text, codes);
}

static PyObject *as_json_array(Buffer *values) {
    if (!values->size) return PyBytes_FromString("[]");
    if (!extend(values, 1)) return PyErr_NoMemory();
    values->bytes[0] = '[';
    values->bytes[values->size - 1] = ']';
    return PyBytes_FromStringAndSize(values->bytes, values->size);
}

/* Takes over the reference to `item`. */
static bool put(PyObject *list, Py_ssize_t index, PyObject *item) {
    return item && PyList_SetItem(list, index, item) == 0;
}

static PyObject *split_tables(PyObject *Py_UNUSED(module), PyObject *arguments) {
    const char *text;
    Py_ssize_t size, pool_count;
    PyObject *given;
    Pool pools[MAX_POOLS] = {0};
    Table tables[MAX_TABLES] = {0};
    Keys names;
    if (!PyArg_ParseTuple(arguments, "y#O!n", &text, &size, &PyTuple_Type, &given, &pool_count) ||
        !read_tables(given, pools, pool_count, &names, tables))
        return NULL;

    PyObject *found = PyList_New(names.count), *values = PyList_New(pool_count);
    bool done = found && values && split_object((Span){text, text + size}, &names, tables);
    for (Py_ssize_t table = 0; table < names.count; table++) {
        done = done && put(found, table, as_tuple(&tables[table], text));
        PyMem_Free(tables[table].codes.bytes);
    }
    for (Py_ssize_t pool = 0; pool < pool_count; pool++) {
        done = done && put(values, pool, as_json_array(&pools[pool].values));
        PyMem_Free(pools[pool].values.bytes);
        PyMem_Free(pools[pool].slots);
    }
    PyObject *result = done ? PyTuple_Pack(2, found, values) : PyErr_Occurred() ? NULL : Py_BuildValue("");
    Py_XDECREF(found);
    Py_XDECREF(values);
    return result;
}

static PyMethodDef functions[] = {{"split_tables", split_tables, METH_VARARGS, NULL}, {0}};
static PyModuleDef module = {PyModuleDef_HEAD_INIT, .m_name = "_splitter", .m_methods = functions};

PyMODINIT_FUNC PyInit__splitter(void) { return PyModuleDef_Init(&module); }
