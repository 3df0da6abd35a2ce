// What the test programs share. A failed check ends the program.

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <webcgm.h>

#define CHECK(condition)                                                                          \
    do {                                                                                          \
        if (!(condition)) {                                                                       \
            fprintf(stderr, "%s:%d: %s\n%s\n", __FILE__, __LINE__, #condition,                    \
                    webcgm_last_error());                                                         \
            exit(1);                                                                              \
        }                                                                                         \
    } while (0)

#define OK(call) CHECK((call) == WEBCGM_STATUS_OK)
#define FAILS(kind, call) CHECK((call) == WEBCGM_STATUS_##kind && *webcgm_last_error())
#define SAME(text, expected) CHECK((text) && strcmp((text), (expected)) == 0)
#define NEAR(value, expected) CHECK(fabs((value) - (expected)) < 1e-6)
// The data and the size of a string.
#define BYTES(text) (const uint8_t *)(text), strlen(text)

// The paths are from the root of the repository.
#define FIGURE "bindings/figure.cgm"

static inline webcgm_file read_file(const char *path) {
    FILE *file = fopen(path, "rb");
    CHECK(file && fseek(file, 0, SEEK_END) == 0);
    size_t size = (size_t)ftell(file);
    uint8_t *data = (uint8_t *)malloc(size);
    rewind(file);
    CHECK(data && fread(data, 1, size, file) == size);
    fclose(file);
    webcgm_file read = {path, data, size};
    return read;
}

// All else is freed at once, which shows that a document needs none of it.
static inline webcgm_document *open_document(const char *path, uint32_t flags) {
    webcgm_file file = read_file(path);
    webcgm_settings *settings;
    webcgm_metafile *metafile;
    webcgm_document *document;
    OK(webcgm_settings_new(flags | WEBCGM_NO_SYSTEM_FONTS, &settings));
    OK(webcgm_metafile_parse_with(file.data, file.size, settings, &metafile));
    CHECK(webcgm_last_warning_count() == 0);
    free((void *)file.data);
    webcgm_settings_free(settings);
    OK(webcgm_document_new(metafile, &document));
    webcgm_metafile_free(metafile);
    return document;
}

static inline webcgm_node node_of(const webcgm_document *document, const char *id) {
    webcgm_node node;
    OK(webcgm_document_structure_by_id(document, id, &node));
    CHECK(node);
    return node;
}

// A pixel's four bytes, with the first as the highest.
static inline uint32_t pixel(const webcgm_pixel_buffer *buffer, size_t x, size_t y) {
    const uint8_t *at = buffer->data + y * (buffer->stride ? buffer->stride : 4 * buffer->width) + 4 * x;
    return (uint32_t)at[0] << 24 | (uint32_t)at[1] << 16 | (uint32_t)at[2] << 8 | at[3];
}

#define RED 0xFF0000FFu
#define GREEN 0x00FF00FFu
#define BLUE 0x0000FFFFu
#define WHITE 0xFFFFFFFFu
