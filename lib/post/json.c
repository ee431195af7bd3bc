#include "post/json.h"

#include <string.h>

static const char punctuation[] = "{}:, \t\n";

/* Copies a string from after its opening quote, and returns what follows it. Our writer escapes
 * only quotes, backslashes and control characters; the last become spaces. */
static const char *copy_string(const char *from, char *to)
{
    for (; *from && *from != '"'; from++) {
        const bool escaped = *from == '\\' && from[1] != '\0';
        from += escaped;
        if (escaped && !strchr("\"\\/", *from)) {
            from += *from == 'u' ? strnlen(from + 1, 4) : 0;
            *to++ = ' ';
        } else {
            *to++ = *from;
        }
    }
    return from + (*from == '"');
}

fsi_words fsi_json_members(fsi_pool *pool, const char *json)
{
    const size_t size = strlen(json) + 1;
    fsi_words words = {.items = FSI_NEW(pool, const char *, size)};
    char *word = FSI_NEW(pool, char, 2 * size);
    while (*(json += strspn(json, punctuation))) {
        if (*json == '"') {
            json = copy_string(json + 1, word);
        } else {
            const size_t length = strcspn(json, punctuation);
            memcpy(word, json, length);
            json += length;
        }
        words.items[words.count++] = word;
        word += strlen(word) + 1;
    }
    return words;
}
