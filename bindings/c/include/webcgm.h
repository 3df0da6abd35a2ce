// webcgm: a decoder, a rasterizer and a viewer for CGM and WebCGM 2.1. MIT or Apache-2.0.
// cbindgen makes this file. docs/c.md is the manual.
//
// Errors
// - A call that can fail returns a webcgm_status, and webcgm_last_error then tells why. It leaves
//   nothing to free: its pointers and counts are set to null and 0.
// - A null pointer is an error, even for an empty array. Only the functions that free take one.
// - A fault in the library is a status too, and never unwinds into the caller.
//
// Ownership
// - Arguments are borrowed for the call alone. An array holds as many items as its size or count
//   says. Strings are UTF-8 and end in a zero, and a zero in a file's text is given as U+FFFD.
// - A handle is freed once, by its own function, and in any order: a document keeps what it needs
//   of its metafile, and a viewer of its document.
// - Any other pointer that a call stores for the caller is freed once with webcgm_free, even an
//   empty array. That frees all that it points to as well.
//
// Threads
// - Any thread may call any function, also on a handle that others are using. Only freeing a
//   handle must wait until no other call has it.
// - Calls on one document take turns. But drawing, and reading its text, its layers or its JSON,
//   work on it as it was when they began, beside other calls. Nothing else may use a buffer
//   while it is drawn into.
//
// Coordinates are NVDC: millimetres from the lower left corner of the picture, with y upwards.
// Pixels count from the top left corner.

#ifndef WEBCGM_H
#define WEBCGM_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

// Starts from the lower limits for files from anywhere, such as 1 GiB of memory.
#define WEBCGM_UNTRUSTED 1

// Uses only the embedded fonts, and those that are added.
#define WEBCGM_NO_SYSTEM_FONTS 2

// Turns each item number that is plain text, such as 7 or 12A, into a hotspot of that name.
#define WEBCGM_CALLOUTS 4

// How a call has ended. Later versions may add failures.
enum webcgm_status
#if defined(__cplusplus) || __STDC_VERSION__ >= 202311L
  : uint32_t
#endif // defined(__cplusplus) || __STDC_VERSION__ >= 202311L
 {
    WEBCGM_STATUS_OK = 0,
    // A pointer is null.
    WEBCGM_STATUS_NULL_ARGUMENT = 1,
    // A value cannot be used.
    WEBCGM_STATUS_INVALID_ARGUMENT = 2,
    // The input is empty, or of another format.
    WEBCGM_STATUS_NOT_CGM = 3,
    // A metafile, an XML file, a fragment or a font is too damaged to use.
    WEBCGM_STATUS_MALFORMED = 4,
    // The input or the request needs more than a limit allows.
    WEBCGM_STATUS_LIMIT_EXCEEDED = 5,
    // The timeout has passed, or the host has cancelled the call.
    WEBCGM_STATUS_CANCELLED = 6,
    // A folder could not be read.
    WEBCGM_STATUS_IO = 7,
    // A fault in the library. The handles of the call may still be freed.
    WEBCGM_STATUS_INTERNAL = 8,
};
#ifndef __cplusplus
#if __STDC_VERSION__ >= 202311L
typedef enum webcgm_status webcgm_status;
#else
typedef uint32_t webcgm_status;
#endif // __STDC_VERSION__ >= 202311L
#endif // __cplusplus

// What the host is to do. It passes over a kind that it does not know.
enum webcgm_action_kind
#if defined(__cplusplus) || __STDC_VERSION__ >= 202311L
  : uint32_t
#endif // defined(__cplusplus) || __STDC_VERSION__ >= 202311L
 {
    // Draw again.
    WEBCGM_ACTION_KIND_REDRAW = 0,
    // `node` has been clicked, with any button. It comes before the actions of its links.
    WEBCGM_ACTION_KIND_CLICK = 1,
    // Show `text` beside the pointer.
    WEBCGM_ACTION_KIND_SHOW_SCREENTIP = 2,
    // Show the cursor that stands for a link.
    WEBCGM_ACTION_KIND_SHOW_LINK_CURSOR = 3,
    // Take away the screentip and the link cursor.
    WEBCGM_ACTION_KIND_CLEAR_FEEDBACK = 4,
    // Go to the one link in `links`. If it starts with '#', it is for `webcgm_document_navigate`.
    WEBCGM_ACTION_KIND_FOLLOW = 5,
    // Let the user choose one of `links`, and follow that.
    WEBCGM_ACTION_KIND_OFFER = 6,
};
#ifndef __cplusplus
#if __STDC_VERSION__ >= 202311L
typedef enum webcgm_action_kind webcgm_action_kind;
#else
typedef uint32_t webcgm_action_kind;
#endif // __STDC_VERSION__ >= 202311L
#endif // __cplusplus

enum webcgm_button
#if defined(__cplusplus) || __STDC_VERSION__ >= 202311L
  : uint32_t
#endif // defined(__cplusplus) || __STDC_VERSION__ >= 202311L
 {
    WEBCGM_BUTTON_PRIMARY = 0,
    WEBCGM_BUTTON_MIDDLE = 1,
    WEBCGM_BUTTON_SECONDARY = 2,
};
#ifndef __cplusplus
#if __STDC_VERSION__ >= 202311L
typedef enum webcgm_button webcgm_button;
#else
typedef uint32_t webcgm_button;
#endif // __STDC_VERSION__ >= 202311L
#endif // __cplusplus

// What the pointer has done.
enum webcgm_input_kind
#if defined(__cplusplus) || __STDC_VERSION__ >= 202311L
  : uint32_t
#endif // defined(__cplusplus) || __STDC_VERSION__ >= 202311L
 {
    WEBCGM_INPUT_KIND_MOVED = 0,
    WEBCGM_INPUT_KIND_PRESSED = 1,
    WEBCGM_INPUT_KIND_RELEASED = 2,
    // It has left the viewer.
    WEBCGM_INPUT_KIND_LEFT = 3,
};
#ifndef __cplusplus
#if __STDC_VERSION__ >= 202311L
typedef enum webcgm_input_kind webcgm_input_kind;
#else
typedef uint32_t webcgm_input_kind;
#endif // __STDC_VERSION__ >= 202311L
#endif // __cplusplus

// The order of a pixel's four bytes, which are sRGB.
enum webcgm_pixel_format
#if defined(__cplusplus) || __STDC_VERSION__ >= 202311L
  : uint32_t
#endif // defined(__cplusplus) || __STDC_VERSION__ >= 202311L
 {
    // Red, green, blue and straight alpha.
    WEBCGM_PIXEL_FORMAT_RGBA = 0,
    // Blue, green, red and straight alpha. On a little-endian machine that is Java's
    // TYPE_INT_ARGB, Qt's Format_ARGB32 and WPF's Bgra32.
    WEBCGM_PIXEL_FORMAT_BGRA = 1,
    // The same with the colours multiplied by alpha, as Cairo and Direct2D have them.
    WEBCGM_PIXEL_FORMAT_BGRA_PREMULTIPLIED = 2,
};
#ifndef __cplusplus
#if __STDC_VERSION__ >= 202311L
typedef enum webcgm_pixel_format webcgm_pixel_format;
#else
typedef uint32_t webcgm_pixel_format;
#endif // __STDC_VERSION__ >= 202311L
#endif // __cplusplus

// A metafile as it is shown: with its current picture, its styles, its highlights and its view.
typedef struct webcgm_document webcgm_document;

// A parsed file. It never changes, and any number of documents share it.
typedef struct webcgm_metafile webcgm_metafile;

// The size and the look of an image.
typedef struct webcgm_options webcgm_options;

// The limits, the timeout, the fonts and the callouts that metafiles are opened with.
//
// A metafile keeps them as they were then. Metafiles that share settings share a cache of glyphs.
typedef struct webcgm_settings webcgm_settings;

// A document in a rectangle of pixels, with the state of the pointer.
//
// It shows its document as that is now, and zooming and panning change the document's view.
typedef struct webcgm_viewer webcgm_viewer;

// Names a picture or a structure, in every document of one metafile. 0 is none.
typedef uint64_t webcgm_node;

// A rectangle of NVDC, by its lower left and its upper right corner. Where a result has no
// rectangle, all four are NaN.
typedef struct webcgm_rect {
    double xll;
    double yll;
    double xur;
    double yur;
} webcgm_rect;

// A picture of a document.
typedef struct webcgm_picture {
    // The root of its tree.
    webcgm_node node;
    const char *id;
    // Its place in the file, from 0.
    size_t index;
    // In millimetres.
    double width;
    // In millimetres.
    double height;
    // The rectangle that is fitted into an image or a viewer: at first, the whole picture.
    struct webcgm_rect view;
} webcgm_picture;

// The host's pixels, in rows from the top. What lies between the rows is left as it is.
typedef struct webcgm_pixel_buffer {
    uint8_t *data;
    // The bytes at `data`.
    size_t size;
    uint32_t width;
    uint32_t height;
    // The bytes from the start of one row to that of the next, or 0 for four times the width.
    size_t stride;
    // A `webcgm_pixel_format`.
    uint32_t format;
} webcgm_pixel_buffer;

// The transform that takes (x, y) to (a x + c y + e, b x + d y + f).
typedef struct webcgm_matrix {
    double a;
    double b;
    double c;
    double d;
    double e;
    double f;
} webcgm_matrix;

// A file that the host has read.
typedef struct webcgm_file {
    // What messages call it.
    const char * name;
    const uint8_t *data;
    size_t size;
} webcgm_file;

// One step of the pointer. Each field that does not apply is 0.
typedef struct webcgm_input {
    // A `webcgm_input_kind`.
    uint32_t kind;
    // The `webcgm_button` that is pressed or released.
    uint32_t button;
    // In pixels from the left.
    double x;
    // In pixels from the top.
    double y;
    // For a finger: how many pixels away the nearest hotspot may be.
    double reach;
    // In milliseconds from any start. It tells a double click from two.
    uint64_t time;
} webcgm_input;

// Where a hotspot leads. It comes from the file, so decide whether to trust it.
typedef struct webcgm_link {
    const char *uri;
    const char *title;
    // Where it is to be shown, such as "_blank", or "".
    const char *behavior;
} webcgm_link;

// Each field that its kind does not name is 0 or null.
typedef struct webcgm_action {
    webcgm_action_kind kind;
    webcgm_node node;
    const char *text;
    const struct webcgm_link *links;
    size_t link_count;
} webcgm_action;

// A point, in NVDC or in pixels.
typedef struct webcgm_point {
    double x;
    double y;
} webcgm_point;

// A line through points, which is closed if its last is its first.
typedef struct webcgm_polyline {
    const struct webcgm_point *points;
    size_t count;
} webcgm_polyline;

// What a metafile says of itself.
typedef struct webcgm_metafile_info {
    const char *id;
    const char *description;
    // The profile that it declares, such as "WebCGM", or null.
    const char *profile;
    // That profile's edition, or null.
    const char *profile_edition;
    size_t picture_count;
    // The version of CGM, from 1 to 4.
    int32_t version;
} webcgm_metafile_info;

// Where in a file an error arose.
typedef struct webcgm_location {
    // The offset in a binary file, or -1.
    int64_t offset;
    // The line in clear text or XML, from 1, or else 0.
    uint32_t line;
    // The column there, from 1, or else 0.
    uint32_t column;
} webcgm_location;

// A text and its place.
typedef struct webcgm_label {
    const char *text;
    // The innermost structure around it, or 0.
    webcgm_node node;
    struct webcgm_rect extent;
    // The angle of its baseline in degrees, counterclockwise.
    double rotation;
    bool visible;
} webcgm_label;

// A text that has what was searched for.
typedef struct webcgm_match {
    const char *text;
    // Its para, or else the innermost object around it, or 0.
    webcgm_node node;
    struct webcgm_rect rect;
} webcgm_match;

// All layer structures of one name.
typedef struct webcgm_layer {
    const char *name;
    // Null if it has none.
    const char *description;
    bool visible;
} webcgm_layer;

// An application structure, such as a layer, a part or a callout, as it was when it was asked for.
typedef struct webcgm_structure {
    webcgm_node node;
    // The structure around it, or else its picture.
    webcgm_node parent;
    const char *id;
    // "layer", "grobject", "para", "subpara" or "grnode", or whatever else the file says.
    const char *type;
    // Null if it has none.
    const char *screentip;
    // The text that it draws.
    const char *text;
    const char *const *names;
    size_t name_count;
    const struct webcgm_link *links;
    size_t link_count;
    // The bounds of what it draws, without the width of lines.
    struct webcgm_rect extent;
    // What a link to it shows: its view context, its region's bounds, or else its extent.
    struct webcgm_rect target_rect;
    // How it has been moved from where the file has it.
    struct webcgm_matrix transform;
    // After inheritance.
    bool visible;
    // After inheritance.
    bool interactive;
} webcgm_structure;

#ifdef __cplusplus
extern "C" {
#endif // __cplusplus

// The version of the library that is running, such as "0.1.0". The string is never freed.
const char *webcgm_version(void);

// Makes a document in which nothing has been changed. It costs next to nothing.
webcgm_status webcgm_document_new(const struct webcgm_metafile *metafile,
                                  struct webcgm_document **document);

// Makes a document that starts with the changes of another, and is changed apart from it.
webcgm_status webcgm_document_clone(const struct webcgm_document *document,
                                    struct webcgm_document **clone);

void webcgm_document_free(struct webcgm_document *document);

// The current picture: the one that is drawn, searched and changed.
webcgm_status webcgm_document_picture(const struct webcgm_document *document,
                                      struct webcgm_picture **picture);

// Makes the picture at `index`, counted from 0, the current one.
webcgm_status webcgm_document_select_picture(struct webcgm_document * document, size_t index);

// Fits `view` into the image or the viewer, and centres it.
webcgm_status webcgm_document_set_view(struct webcgm_document * document,
                                       const struct webcgm_rect *view);

// All pictures, structures and text as JSON, as `webcgm info --json` prints them.
webcgm_status webcgm_document_info(const struct webcgm_document *document, char **json);

// The size in pixels that `options` give the current picture.
webcgm_status webcgm_document_image_size(const struct webcgm_document *document,
                                         const struct webcgm_options *options,
                                         uint32_t *width,
                                         uint32_t *height);

// Draws the current picture in its view, fitted into `buffer` and centred. It can warn.
//
// The width and the height of `options` are not used. `view_matrix` gets the transform from NVDC
// to the buffer's pixels.
webcgm_status webcgm_document_render(const struct webcgm_document *document,
                                     const struct webcgm_options *options,
                                     const struct webcgm_pixel_buffer *buffer,
                                     struct webcgm_matrix *view_matrix);

// Draws `region` so that it exactly fills `buffer`. Tiles of one scale join without a seam. It can
// warn.
//
// The size, the crop and the region of `options` are not used. If it fails, it may have replaced
// some of the rows.
webcgm_status webcgm_document_render_region(const struct webcgm_document *document,
                                            const struct webcgm_rect *region,
                                            const struct webcgm_options *options,
                                            const struct webcgm_pixel_buffer *buffer);

// Draws the current picture as a file. `format` is "png", "svg", "pdf", "tiff" or "jpeg". It can
// warn.
//
// A zero that `size` does not count follows the data, so SVG is a string too.
webcgm_status webcgm_document_encode(const struct webcgm_document *document,
                                     const char * format,
                                     const struct webcgm_options *options,
                                     uint8_t **data,
                                     size_t *size);

// Highlights structures, in place of the earlier ones unless `add` is set. Hidden ones are passed
// over. For none, call `webcgm_document_clear_highlight`.
webcgm_status webcgm_document_highlight(struct webcgm_document * document,
                                        const webcgm_node *nodes,
                                        size_t count,
                                        bool add);

webcgm_status webcgm_document_clear_highlight(struct webcgm_document * document);

// Takes a CSS colour in place of red.
webcgm_status webcgm_document_set_highlight_colour(struct webcgm_document * document,
                                                   const char * colour);

// Sets one of WebCGM's style properties on a picture or a structure, such as "stroke-color" to
// "#ff0000", "intensity" to "30%", or either to "inherit".
webcgm_status webcgm_document_set_style(struct webcgm_document * document,
                                        webcgm_node node,
                                        const char * property,
                                        const char * value);

// Sets one of WebCGM's attributes on a structure, such as "screentip", or "visibility" to "off".
webcgm_status webcgm_document_set_attribute(struct webcgm_document * document,
                                            webcgm_node node,
                                            const char * name,
                                            const char * value);

webcgm_status webcgm_document_remove_attribute(struct webcgm_document * document,
                                               webcgm_node node,
                                               const char * name);

// Moves a structure in NVDC from where the file has it.
webcgm_status webcgm_document_set_transform(struct webcgm_document * document,
                                            webcgm_node node,
                                            const struct webcgm_matrix *transform);

webcgm_status webcgm_document_set_layer_visibility(struct webcgm_document * document,
                                                   const char * name,
                                                   bool visible);

// Undoes all changes to the current picture, but keeps the view.
webcgm_status webcgm_document_reload_picture(struct webcgm_document * document);

// Follows a fragment such as "#id(impeller,zoom+newHighlight)". It warns of what is not there.
//
// The library reads no file for "xcf(...)", and warns: see `webcgm_fragment_companion`.
webcgm_status webcgm_document_navigate(struct webcgm_document * document, const char * fragment);

// The address of the companion file that a fragment names, for the host to read and apply. `uri`
// is null if it names none.
webcgm_status webcgm_fragment_companion(const char * fragment, char **uri);

// Makes the address of a link or a companion file absolute. `base` is the URL of the metafile,
// such as "file:///manual/pump.cgm", and not its path.
webcgm_status webcgm_fragment_resolve(const char * base, const char * reference, char **uri);

// Applies an XML companion file (XCF) to the current picture. It can warn.
webcgm_status webcgm_document_apply_companion(struct webcgm_document * document,
                                              const uint8_t *data,
                                              size_t size);

// Gives the callouts their titles and parts from S1000D data modules, parts catalogues and ICN
// metadata files. They know the figure by the name of its `file`, which may be "". It can warn.
webcgm_status webcgm_document_apply_s1000d(struct webcgm_document * document,
                                           const struct webcgm_file *modules,
                                           size_t count,
                                           const char * file);

// Takes a step of the pointer, pans if it is a drag, and says what else to do.
webcgm_status webcgm_viewer_handle(struct webcgm_viewer * viewer,
                                   const struct webcgm_input *input,
                                   struct webcgm_action **actions,
                                   size_t *count);

// Clicks on an object, as the Enter key does.
webcgm_status webcgm_viewer_activate(struct webcgm_viewer * viewer,
                                     webcgm_node node,
                                     struct webcgm_action **actions,
                                     size_t *count);

// The object at the pixel (x, y), or 0.
webcgm_status webcgm_viewer_pick(const struct webcgm_viewer *viewer,
                                 double x,
                                 double y,
                                 webcgm_node *node);

// The hotspot that the pointer is over, or 0.
webcgm_status webcgm_viewer_hovered(const struct webcgm_viewer *viewer, webcgm_node *node);

// The shape of an object in pixels, for marking it under the pointer. One that would need more
// than `most_points` gets a box.
webcgm_status webcgm_viewer_outline(const struct webcgm_viewer *viewer,
                                    webcgm_node node,
                                    size_t most_points,
                                    struct webcgm_polyline **lines,
                                    size_t *count);

// Reads a metafile, binary or clear text and gzipped or not, with the default settings. It can
// warn.
webcgm_status webcgm_metafile_parse(const uint8_t *data,
                                    size_t size,
                                    struct webcgm_metafile **metafile);

// The same with `settings`, which hold for its documents too.
webcgm_status webcgm_metafile_parse_with(const uint8_t *data,
                                         size_t size,
                                         const struct webcgm_settings *settings,
                                         struct webcgm_metafile **metafile);

void webcgm_metafile_free(struct webcgm_metafile *metafile);

webcgm_status webcgm_metafile_describe(const struct webcgm_metafile *metafile,
                                       struct webcgm_metafile_info **info);

// The default options, which are neither changed nor freed.
const struct webcgm_options *webcgm_options_default(void);

// Makes options that start as the default ones. They cost little, so to unset one, make new ones.
webcgm_status webcgm_options_new(struct webcgm_options **options);

void webcgm_options_free(struct webcgm_options *options);

// Sets an option by the name that it has in `webcgm render`.
//
// - "width" and "height", in pixels, or "dpi". With none, the longer side has 1,600 pixels.
// - "background": a CSS colour, or "none".
// - "crop": "true" leaves out the blank space around the drawing.
// - "min-line-width", in pixels, or "min-line-width-mm".
// - "compression", for PNG and PDF: "fast", "balanced" or "best".
// - "page", such as "a4", and "margin" in millimetres, for PDF.
// - "bitonal": "true", for TIFF. "quality", from 1 to 100, for JPEG.
// - "threads": the most that draw one image. At first it is 0, for one on each core.
webcgm_status webcgm_options_set(struct webcgm_options * options,
                                 const char * name,
                                 const char * value);

// The same for a number, which then need not be written in the C locale. 1 stands for "true".
webcgm_status webcgm_options_set_number(struct webcgm_options * options,
                                        const char * name,
                                        double value);

// Takes `region` for the whole picture, in place of the document's view.
webcgm_status webcgm_options_set_region(struct webcgm_options * options,
                                        const struct webcgm_rect *region);

// Makes drawing fail with `WEBCGM_STATUS_CANCELLED` once `test` returns true.
//
// It is called often, from any of the threads that draw, and must not throw. `context` is only
// passed on to it, and may be null.
webcgm_status webcgm_options_cancel_when(struct webcgm_options * options,
                                         bool (*test)(void *context),
                                         void *context);

// Frees a string, an array or a record that a call has given, with all that it points to.
void webcgm_free(void *memory);

// `flags` is 0, or a sum of `WEBCGM_UNTRUSTED`, `WEBCGM_NO_SYSTEM_FONTS` and `WEBCGM_CALLOUTS`.
webcgm_status webcgm_settings_new(uint32_t flags, struct webcgm_settings **settings);

void webcgm_settings_free(struct webcgm_settings *settings);

// Changes limits, as in "memory-bytes=2G output-pixels=64M".
webcgm_status webcgm_settings_set_limits(struct webcgm_settings * settings, const char * limits);

// Sets how long parsing may take, and each later call on a document. At first there is no limit.
webcgm_status webcgm_settings_set_timeout(struct webcgm_settings * settings, double seconds);

// Makes `webcgm_metafile_parse_with` fail with `WEBCGM_STATUS_CANCELLED` once `test` returns true.
//
// It is called as that of `webcgm_options_cancel_when` is, and never after the parse has returned.
webcgm_status webcgm_settings_cancel_when(struct webcgm_settings * settings,
                                          bool (*test)(void *context),
                                          void *context);

// Adds the faces of a TrueType or OpenType file.
webcgm_status webcgm_settings_add_font(struct webcgm_settings * settings,
                                       const uint8_t *data,
                                       size_t size);

// Adds the fonts in and below a folder.
webcgm_status webcgm_settings_add_font_dir(struct webcgm_settings * settings, const char * path);

// Reads a configuration file (ACI) of font substitutions and default attributes. It can warn.
webcgm_status webcgm_settings_set_aci(struct webcgm_settings * settings,
                                      const uint8_t *data,
                                      size_t size);

// Like `WEBCGM_CALLOUTS`, for the texts that a regular expression matches as a whole.
webcgm_status webcgm_settings_set_callout_pattern(struct webcgm_settings * settings,
                                                  const char * pattern);

// A few words for a `webcgm_status`. The string is never freed.
const char *webcgm_status_message(uint32_t status);

// Why this thread's last call failed, with the element and its place, or "" if it did not.
//
// The last call is the last that returned a status. The string holds until the next such call.
const char *webcgm_last_error(void);

// Where in its input this thread's last call failed. This call does not count as the last.
webcgm_status webcgm_last_error_location(struct webcgm_location *location);

// How many warnings this thread's last call gave. Each tells of something skipped or approximated.
size_t webcgm_last_warning_count(void);

// One of those warnings, counted from 0, or null. It holds as long as `webcgm_last_error` does.
const char *webcgm_last_warning(size_t index);

// The texts in painting order, hidden ones too.
webcgm_status webcgm_document_labels(const struct webcgm_document *document,
                                     struct webcgm_label **labels,
                                     size_t *count);

// The visible texts that contain `query`, whatever their letter case and their spacing.
webcgm_status webcgm_document_search(const struct webcgm_document *document,
                                     const char * query,
                                     struct webcgm_match **matches,
                                     size_t *count);

// The layers, from the bottom up.
webcgm_status webcgm_document_layers(const struct webcgm_document *document,
                                     struct webcgm_layer **layers,
                                     size_t *count);

// All structures of the current picture, in the order of the file.
webcgm_status webcgm_document_structures(const struct webcgm_document *document,
                                         webcgm_node **nodes,
                                         size_t *count);

// The structures directly in a picture or a structure.
webcgm_status webcgm_document_children(const struct webcgm_document *document,
                                       webcgm_node node,
                                       webcgm_node **nodes,
                                       size_t *count);

// The structures with this name. A callout's name is its item number.
webcgm_status webcgm_document_structures_by_name(const struct webcgm_document *document,
                                                 const char * name,
                                                 webcgm_node **nodes,
                                                 size_t *count);

// The objects that can be picked and have a region, a link, a screentip or a callout's name.
webcgm_status webcgm_document_hotspots(const struct webcgm_document *document,
                                       webcgm_node **nodes,
                                       size_t *count);

webcgm_status webcgm_document_highlighted(const struct webcgm_document *document,
                                          webcgm_node **nodes,
                                          size_t *count);

// The structure with this id, or 0.
webcgm_status webcgm_document_structure_by_id(const struct webcgm_document *document,
                                              const char * id,
                                              webcgm_node *node);

// The object at a point of NVDC, or whose line is within `tolerance` millimetres of it, or 0.
webcgm_status webcgm_document_pick(const struct webcgm_document *document,
                                   double x,
                                   double y,
                                   double tolerance,
                                   webcgm_node *node);

webcgm_status webcgm_document_structure(const struct webcgm_document *document,
                                        webcgm_node node,
                                        struct webcgm_structure **structure);

// One of WebCGM's attributes of a structure, such as "content" or "region", as the standard's DOM
// writes it. `value` is null if the structure lacks it.
webcgm_status webcgm_document_attribute(const struct webcgm_document *document,
                                        webcgm_node node,
                                        const char * name,
                                        char **value);

// An attribute that a companion file or an S1000D module has added, by its namespace and its local
// name. `value` is null if there is none.
webcgm_status webcgm_document_attribute_ns(const struct webcgm_document *document,
                                           webcgm_node node,
                                           const char * namespace_uri,
                                           const char * name,
                                           char **value);

// The value that a style property has been given on a node. `value` is null if there is none.
webcgm_status webcgm_document_style(const struct webcgm_document *document,
                                    webcgm_node node,
                                    const char * property,
                                    char **value);

// Shows `document` in `width` by `height` pixels. A side of 0 counts as 1.
//
// Two viewers of one document share its view. For two views, clone the document.
webcgm_status webcgm_viewer_new(struct webcgm_document * document,
                                uint32_t width,
                                uint32_t height,
                                struct webcgm_viewer **viewer);

void webcgm_viewer_free(struct webcgm_viewer *viewer);

// Sets its size, and fits the same view into it.
webcgm_status webcgm_viewer_resize(struct webcgm_viewer * viewer, uint32_t width, uint32_t height);

// Sets how many pixels beside a line still pick it. At first it is 3.
webcgm_status webcgm_viewer_set_tolerance(struct webcgm_viewer * viewer, double pixels);

// Keeps panning and zooming out from showing more beside the picture than they must.
webcgm_status webcgm_viewer_set_confined(struct webcgm_viewer * viewer, bool confined);

// Draws what it shows, as `webcgm_document_render_region` does. It can warn.
//
// `buffer` has the viewer's size, or a multiple of it for a dense screen.
webcgm_status webcgm_viewer_draw(const struct webcgm_viewer *viewer,
                                 const struct webcgm_options *options,
                                 const struct webcgm_pixel_buffer *buffer);

// Magnifies by `factor`, keeping in place what is at the pixel (x, y). Zooming out ends at the
// whole picture.
webcgm_status webcgm_viewer_zoom(struct webcgm_viewer * viewer, double factor, double x, double y);

// Moves the picture right by `dx` pixels and down by `dy`.
webcgm_status webcgm_viewer_pan(struct webcgm_viewer * viewer, double dx, double dy);

// Goes back to the whole picture.
webcgm_status webcgm_viewer_reset_view(struct webcgm_viewer * viewer);

// Brings a structure into view, unless all of it is there.
webcgm_status webcgm_viewer_reveal(struct webcgm_viewer * viewer, webcgm_node node);

// The same for a rectangle of NVDC, such as that of a match.
webcgm_status webcgm_viewer_reveal_rect(struct webcgm_viewer * viewer,
                                        const struct webcgm_rect *rect);

// The part of NVDC that fills it.
webcgm_status webcgm_viewer_visible_rect(const struct webcgm_viewer *viewer,
                                         struct webcgm_rect *rect);

// The transform from NVDC to its pixels.
webcgm_status webcgm_viewer_view_matrix(const struct webcgm_viewer *viewer,
                                        struct webcgm_matrix *matrix);

webcgm_status webcgm_viewer_to_pixel(const struct webcgm_viewer *viewer,
                                     double x,
                                     double y,
                                     struct webcgm_point *pixel);

webcgm_status webcgm_viewer_to_nvdc(const struct webcgm_viewer *viewer,
                                    double x,
                                    double y,
                                    struct webcgm_point *nvdc);

#ifdef __cplusplus
}  // extern "C"
#endif  // __cplusplus

#endif  /* WEBCGM_H */
