// The library as a C program uses it. Expected values come from the geometry of the figure.

#include "check.h"

// The memory is left unset, so that Valgrind tells of any pixel that is not written.
static webcgm_pixel_buffer new_buffer(uint32_t width, uint32_t height) {
    size_t size = 4 * (size_t)width * height;
    return (webcgm_pixel_buffer){.data = malloc(size), .size = size, .width = width, .height = height};
}

// The pixel at a point of the whole picture, at one pixel to the millimetre.
static uint32_t colour_at(const webcgm_document *document, double x, double y) {
    uint8_t data[4];
    webcgm_pixel_buffer buffer = {.data = data, .size = 4, .width = 1, .height = 1};
    webcgm_rect region = {x, y, x + 1, y + 1};
    OK(webcgm_document_render_region(document, &region, webcgm_options_default(), &buffer));
    return pixel(&buffer, 0, 0);
}

static void errors_and_warnings(void) {
    webcgm_metafile *metafile = (webcgm_metafile *)1;
    FAILS(NOT_CGM, webcgm_metafile_parse(BYTES("\x89PNG\r\n\x1a\n"), &metafile));
    CHECK(!metafile && strstr(webcgm_last_error(), "PNG"));
    FAILS(INVALID_ARGUMENT, webcgm_metafile_parse((const uint8_t *)"", (size_t)-1, &metafile));
    SAME(webcgm_status_message(WEBCGM_STATUS_NOT_CGM), "not a CGM file");
    SAME(webcgm_status_message(999), "an unknown status");

    OK(webcgm_metafile_parse(BYTES("BEGMF 'm'; BEGPIC 'p'; BEGPICBODY;\nCIRCLE 1;"), &metafile));
    SAME(webcgm_last_error(), "");
    CHECK(webcgm_last_warning_count() == 2 && !webcgm_last_warning(2));
    CHECK(strstr(webcgm_last_warning(0), "CIRCLE at line 2"));
    webcgm_metafile_free(metafile);

    webcgm_settings *settings;
    webcgm_location location;
    FAILS(INVALID_ARGUMENT, webcgm_settings_new(64, &settings));
    OK(webcgm_settings_new(WEBCGM_UNTRUSTED, &settings));
    CHECK(webcgm_last_warning_count() == 0);
    FAILS(INVALID_ARGUMENT, webcgm_settings_set_limits(settings, "elephants=1"));
    FAILS(INVALID_ARGUMENT, webcgm_settings_set_limits(settings, "\xff"));
    FAILS(INVALID_ARGUMENT, webcgm_settings_set_timeout(settings, NAN));
    FAILS(INVALID_ARGUMENT, webcgm_settings_set_callout_pattern(settings, "("));
    FAILS(MALFORMED, webcgm_settings_add_font(settings, BYTES("no font")));
    FAILS(IO, webcgm_settings_add_font_dir(settings, "no/such/folder"));
    FAILS(MALFORMED, webcgm_settings_set_aci(settings, BYTES("<webcgmConfig>\n<a></b>")));
    OK(webcgm_last_error_location(&location));
    CHECK(location.offset == -1 && location.line == 2);

    webcgm_file file = read_file(FIGURE);
    OK(webcgm_settings_set_limits(settings, "nesting=1"));
    FAILS(LIMIT_EXCEEDED, webcgm_metafile_parse_with(file.data, file.size, settings, &metafile));
    OK(webcgm_settings_set_limits(settings, "nesting=9"));
    OK(webcgm_settings_set_timeout(settings, 1e-9));
    FAILS(CANCELLED, webcgm_metafile_parse_with(file.data, file.size, settings, &metafile));
    OK(webcgm_settings_set_timeout(settings, INFINITY));
    OK(webcgm_metafile_parse_with(file.data, file.size, settings, &metafile));

    webcgm_metafile_info *info;
    OK(webcgm_metafile_describe(metafile, &info));
    webcgm_metafile_free(metafile);
    SAME(info->id, "figure");
    SAME(info->profile_edition, "2.1");
    CHECK(info->version == 4 && info->picture_count == 2);
    webcgm_free(info);
    webcgm_settings_free(settings);
    free((void *)file.data);
}

static void drawing(void) {
    webcgm_document *document = open_document(FIGURE, 0);
    webcgm_options *options;
    webcgm_matrix matrix;
    uint32_t width, height;
    OK(webcgm_options_new(&options));
    OK(webcgm_options_set_number(options, "dpi", 25.4));
    OK(webcgm_document_image_size(document, options, &width, &height));
    CHECK(width == 200 && height == 100);

    // In a taller buffer the picture is centred, 10 pixels down.
    webcgm_pixel_buffer buffer = new_buffer(200, 120);
    OK(webcgm_document_render(document, options, &buffer, &matrix));
    CHECK(pixel(&buffer, 20, 60) == RED && pixel(&buffer, 19, 60) == WHITE);
    CHECK(pixel(&buffer, 39, 79) == RED && pixel(&buffer, 39, 80) == WHITE);
    NEAR(matrix.d * 50 + matrix.f, 60);
    for (size_t i = 3; i < buffer.size; i += 4) CHECK(buffer.data[i] == 255);

    // Rows of 10 pixels, 48 bytes apart, on a half transparent background.
    webcgm_rect region = {15, 35, 25, 45};
    OK(webcgm_options_set(options, "background", "#ff000080"));
    OK(webcgm_options_set_region(options, &region));
    const uint32_t backgrounds[] = {0xFF000080, 0x0000FF80, 0x00008080};
    for (uint32_t turn = 0; turn < 6; turn++) {
        uint8_t data[9 * 48 + 40];
        memset(data, 7, sizeof data);
        webcgm_pixel_buffer part = {data, sizeof data, 10, 10, 48, turn % 3};
        OK(turn < 3 ? webcgm_document_render_region(document, &region, options, &part)
                    : webcgm_document_render(document, options, &part, &matrix));
        CHECK(pixel(&part, 4, 9) == backgrounds[part.format]);
        CHECK(pixel(&part, 5, 9) == (part.format == WEBCGM_PIXEL_FORMAT_RGBA ? RED : BLUE));
        CHECK(pixel(&part, 10, 0) == 0x07070707 && pixel(&part, 11, 8) == 0x07070707);
    }

    const webcgm_pixel_buffer wrong[] = {
        {buffer.data, 399, 10, 10, 0, 0},       {buffer.data, 400, 0, 10, 0, 0},
        {buffer.data, 400, 10, 10, 39, 0},      {buffer.data, 400, 10, 10, 0, 3},
        {buffer.data, 400, 10, 3, SIZE_MAX, 0}, {buffer.data, SIZE_MAX, 10, 10, 0, 0},
    };
    for (size_t i = 0; i < sizeof wrong / sizeof *wrong; i++) {
        FAILS(INVALID_ARGUMENT, webcgm_document_render(document, options, &wrong[i], &matrix));
        FAILS(INVALID_ARGUMENT, webcgm_document_render_region(document, &region, options, &wrong[i]));
    }
    FAILS(INVALID_ARGUMENT, webcgm_options_set(options, "width", "wide"));
    FAILS(INVALID_ARGUMENT, webcgm_options_set((webcgm_options *)webcgm_options_default(), "dpi", "1"));

    const char *formats[][2] = {
        {"png", "\x89PNG"}, {"svg", "<svg "}, {"pdf", "%PDF-"}, {"tiff", "II*"}, {"jpeg", "\xff\xd8"},
    };
    uint8_t *data;
    size_t size;
    for (size_t i = 0; i < 5; i++) {
        OK(webcgm_document_encode(document, formats[i][0], options, &data, &size));
        CHECK(memcmp(data, formats[i][1], strlen(formats[i][1])) == 0 && data[size] == 0);
        // JPEG loses the transparency.
        CHECK(webcgm_last_warning_count() == (i == 4));
        webcgm_free(data);
    }
    FAILS(INVALID_ARGUMENT, webcgm_document_encode(document, "gif", options, &data, &size));
    CHECK(!data && size == 0);

    OK(webcgm_document_select_picture(document, 1));
    CHECK(colour_at(document, 30, 40) == GREEN);
    FAILS(INVALID_ARGUMENT, webcgm_document_select_picture(document, 2));
    free(buffer.data);
    webcgm_options_free(options);
    webcgm_document_free(document);
}

static void tree(void) {
    webcgm_document *document = open_document(FIGURE, 0);
    webcgm_node square = node_of(document, "square"), node, *nodes;
    webcgm_picture *picture;
    size_t count;
    OK(webcgm_document_picture(document, &picture));
    SAME(picture->id, "first");
    CHECK(picture->width == 200 && picture->view.yur == 100);
    OK(webcgm_document_children(document, picture->node, &nodes, &count));
    CHECK(count == 2 && nodes[0] == node_of(document, "shapes") && nodes[1] == node_of(document, "note"));
    webcgm_free(nodes);
    OK(webcgm_document_structures(document, &nodes, &count));
    CHECK(count == 4 && nodes[1] == square);
    webcgm_free(nodes);
    OK(webcgm_document_hotspots(document, &nodes, &count));
    CHECK(count == 2);
    webcgm_free(nodes);
    OK(webcgm_document_structures_by_name(document, "nothing", &nodes, &count));
    CHECK(nodes && count == 0);
    webcgm_free(nodes);
    OK(webcgm_document_structure_by_id(document, "nothing", &node));
    CHECK(node == 0);

    webcgm_structure *structure;
    OK(webcgm_document_structure(document, square, &structure));
    SAME(structure->type, "grobject");
    SAME(structure->screentip, "A red square");
    CHECK(structure->parent == node_of(document, "shapes") && structure->visible);
    CHECK(structure->name_count == 1 && structure->link_count == 1);
    SAME(structure->names[0], "part");
    SAME(structure->links[0].title, "To the bar");
    NEAR(structure->extent.xll, 20);
    NEAR(structure->extent.yur, 50);
    webcgm_free(structure);
    const webcgm_node no_structures[] = {0, picture->node, UINT64_MAX, square + (1 << 20)};
    for (size_t i = 0; i < 4; i++)
        FAILS(INVALID_ARGUMENT, webcgm_document_structure(document, no_structures[i], &structure));
    webcgm_free(picture);

    OK(webcgm_document_pick(document, 39, 31, 0, &node));
    CHECK(node == square);
    OK(webcgm_document_pick(document, 41, 31, 0, &node));
    CHECK(node == 0);

    webcgm_label *labels;
    webcgm_match *matches;
    webcgm_layer *layers;
    char *json;
    OK(webcgm_document_labels(document, &labels, &count));
    CHECK(count == 1 && labels[0].node == node_of(document, "note"));
    SAME(labels[0].text, "Drain plug");
    NEAR(labels[0].extent.xll, 100);
    OK(webcgm_document_search(document, "PLUG", &matches, &count));
    CHECK(count == 1 && matches[0].node == labels[0].node);
    OK(webcgm_document_layers(document, &layers, &count));
    CHECK(count == 1 && layers[0].visible && !layers[0].description);
    SAME(layers[0].name, "Shapes");
    OK(webcgm_document_info(document, &json));
    CHECK(strstr(json, "\"A red square\""));
    webcgm_document_free(document);
    void *results[] = {labels, matches, layers, json, NULL};
    for (size_t i = 0; i < 5; i++) webcgm_free(results[i]);
}

static void changes(void) {
    webcgm_document *document = open_document(FIGURE, 0), *clone;
    webcgm_node square = node_of(document, "square"), bar = node_of(document, "bar"), *nodes;
    size_t count;
    char *value;
    OK(webcgm_document_set_style(document, square, "fill-color", "#00ff00"));
    FAILS(INVALID_ARGUMENT, webcgm_document_set_style(document, square, "fill-color", "7"));
    OK(webcgm_document_style(document, square, "fill-color", &value));
    CHECK(value && value[0] == '#');
    webcgm_free(value);
    OK(webcgm_document_clone(document, &clone));
    OK(webcgm_document_set_transform(document, square, &(webcgm_matrix){1, 0, 0, 1, 30, 0}));
    CHECK(colour_at(document, 60, 40) == GREEN && colour_at(document, 30, 40) == WHITE);
    CHECK(colour_at(clone, 30, 40) == GREEN);
    webcgm_document_free(clone);
    OK(webcgm_document_set_layer_visibility(document, "Shapes", false));
    FAILS(INVALID_ARGUMENT, webcgm_document_set_layer_visibility(document, "Other", false));
    CHECK(colour_at(document, 60, 40) == WHITE);
    OK(webcgm_document_reload_picture(document));
    CHECK(colour_at(document, 30, 40) == RED);

    OK(webcgm_document_set_highlight_colour(document, "lime"));
    OK(webcgm_document_highlight(document, &bar, 1, false));
    CHECK(colour_at(document, 140, 75) != BLUE && colour_at(document, 30, 40) == RED);
    OK(webcgm_document_highlight(document, &square, 1, true));
    OK(webcgm_document_highlighted(document, &nodes, &count));
    CHECK(count == 2);
    webcgm_free(nodes);
    OK(webcgm_document_clear_highlight(document));
    CHECK(colour_at(document, 140, 75) == BLUE);

    OK(webcgm_document_set_attribute(document, bar, "visibility", "off"));
    CHECK(colour_at(document, 140, 75) == WHITE);
    OK(webcgm_document_remove_attribute(document, bar, "visibility"));
    OK(webcgm_document_attribute(document, bar, "visibility", &value));
    CHECK(!value);

    const char *xcf = "<webcgm xmlns:m='urn:m'><grobject apsid='bar' screentip='L\xc3\xa4ufer' m:part='7'/>"
                      "<grobject apsid='gone' screentip='x'/></webcgm>";
    OK(webcgm_document_apply_companion(document, BYTES(xcf)));
    CHECK(webcgm_last_warning_count() == 1);
    FAILS(MALFORMED, webcgm_document_apply_companion(document, BYTES("<webcgm>")));
    OK(webcgm_document_attribute(document, bar, "screentip", &value));
    SAME(value, "L\xc3\xa4ufer");
    webcgm_free(value);
    OK(webcgm_document_attribute_ns(document, bar, "urn:m", "part", &value));
    SAME(value, "7");
    webcgm_free(value);

    webcgm_picture *picture;
    FAILS(INVALID_ARGUMENT, webcgm_document_set_view(document, &(webcgm_rect){5, 5, 0, 0}));
    OK(webcgm_document_set_view(document, &(webcgm_rect){0, 0, 5, 5}));
    OK(webcgm_document_navigate(document, "#id(square,zoom)"));
    OK(webcgm_document_picture(document, &picture));
    NEAR(picture->view.xll + picture->view.xur, 60);
    webcgm_free(picture);
    OK(webcgm_document_navigate(document, "xcf(a.xml)"));
    CHECK(webcgm_last_warning_count() == 1);
    FAILS(MALFORMED, webcgm_document_navigate(document, "id(("));
    char *uri;
    OK(webcgm_fragment_companion("#xcf(a.xml)", &value));
    OK(webcgm_fragment_resolve("file:///manual/figure.cgm", value, &uri));
    SAME(uri, "file:///manual/a.xml");
    webcgm_free(uri);
    webcgm_free(value);
    webcgm_document_free(document);
}

static void callouts(void) {
    const char *path = "examples/s1000d/ICN-PUMP0-00002-001-01.CGM";
    webcgm_document *document = open_document(path, WEBCGM_CALLOUTS);
    webcgm_file modules[] = {read_file("examples/s1000d/catalogue.xml"), {"other.xml", BYTES("<a/>")}};
    webcgm_node *nodes;
    size_t count;
    char *tip;
    FAILS(MALFORMED, webcgm_document_apply_s1000d(document, modules, 2, path));
    CHECK(strstr(webcgm_last_error(), "other.xml"));
    OK(webcgm_document_apply_s1000d(document, modules, 1, path));
    OK(webcgm_document_structures_by_name(document, "3", &nodes, &count));
    CHECK(count == 1);
    OK(webcgm_document_attribute(document, nodes[0], "screentip", &tip));
    SAME(tip, "CP-1210: Impeller");
    webcgm_free(tip);
    webcgm_free(nodes);
    free((void *)modules[0].data);
    webcgm_document_free(document);
}

static webcgm_action *point(webcgm_viewer *viewer, uint32_t kind, double x, double y, size_t *count) {
    webcgm_action *actions;
    OK(webcgm_viewer_handle(viewer, &(webcgm_input){.kind = kind, .x = x, .y = y}, &actions, count));
    return actions;
}

static void viewing(void) {
    webcgm_document *document = open_document(FIGURE, 0);
    webcgm_node square = node_of(document, "square"), node;
    webcgm_viewer *viewer;
    webcgm_point at;
    webcgm_rect rect;
    size_t count;
    OK(webcgm_viewer_new(document, 1, 1, &viewer));
    OK(webcgm_viewer_resize(viewer, 100, 50));
    OK(webcgm_viewer_set_tolerance(viewer, 0));
    OK(webcgm_viewer_to_pixel(viewer, 30, 40, &at));
    CHECK(at.x == 15 && at.y == 30);
    OK(webcgm_viewer_pick(viewer, 15, 30, &node));
    CHECK(node == square);

    webcgm_action *actions = point(viewer, WEBCGM_INPUT_KIND_MOVED, 15, 30, &count);
    CHECK(count == 2 && actions[1].kind == WEBCGM_ACTION_KIND_SHOW_LINK_CURSOR);
    SAME(actions[0].text, "A red square");
    webcgm_free(actions);
    OK(webcgm_viewer_hovered(viewer, &node));
    CHECK(node == square);
    webcgm_polyline *lines;
    OK(webcgm_viewer_outline(viewer, square, 100, &lines, &count));
    CHECK(count == 1 && lines[0].count >= 4);
    for (size_t i = 0; i < lines[0].count; i++) NEAR(fabs(lines[0].points[i].x - 15), 5);
    webcgm_free(lines);

    webcgm_free(point(viewer, WEBCGM_INPUT_KIND_PRESSED, 15, 30, &count));
    actions = point(viewer, WEBCGM_INPUT_KIND_RELEASED, 15, 30, &count);
    CHECK(count >= 2 && actions[0].kind == WEBCGM_ACTION_KIND_CLICK && actions[0].node == square);
    CHECK(actions[1].kind == WEBCGM_ACTION_KIND_FOLLOW && actions[1].link_count == 1);
    OK(webcgm_document_navigate(document, actions[1].links[0].uri));
    webcgm_free(actions);
    OK(webcgm_viewer_activate(viewer, square, &actions, &count));
    CHECK(count >= 2 && actions[0].node == square);
    webcgm_free(actions);
    FAILS(INVALID_ARGUMENT, webcgm_viewer_handle(viewer, &(webcgm_input){.kind = 9}, &actions, &count));

    // The viewer shows what the document was told, and needs its handle no longer.
    webcgm_document_free(document);
    OK(webcgm_viewer_to_nvdc(viewer, 50, 25, &at));
    NEAR(at.x, 140);
    NEAR(at.y, 75);
    webcgm_pixel_buffer buffer = new_buffer(100, 50);
    OK(webcgm_viewer_draw(viewer, webcgm_options_default(), &buffer));
    CHECK(pixel(&buffer, 50, 25) == BLUE);
    buffer.width = 50;
    FAILS(INVALID_ARGUMENT, webcgm_viewer_draw(viewer, webcgm_options_default(), &buffer));
    FAILS(INVALID_ARGUMENT, webcgm_viewer_zoom(viewer, NAN, 0, 0));
    OK(webcgm_viewer_reveal(viewer, square));
    OK(webcgm_viewer_visible_rect(viewer, &rect));
    CHECK(rect.xll <= 20 && rect.xur < 140);
    OK(webcgm_viewer_reveal_rect(viewer, &(webcgm_rect){190, 0, 200, 10}));
    OK(webcgm_viewer_visible_rect(viewer, &rect));
    CHECK(rect.xur >= 200);

    // At twice the scale, a drag of 20 pixels to the left is one of 20 mm.
    OK(webcgm_viewer_reset_view(viewer));
    OK(webcgm_viewer_set_confined(viewer, true));
    OK(webcgm_viewer_zoom(viewer, 2, 0, 50));
    webcgm_free(point(viewer, WEBCGM_INPUT_KIND_PRESSED, 80, 40, &count));
    actions = point(viewer, WEBCGM_INPUT_KIND_MOVED, 60, 40, &count);
    CHECK(count == 1 && actions[0].kind == WEBCGM_ACTION_KIND_REDRAW);
    webcgm_free(actions);
    OK(webcgm_viewer_pan(viewer, 0, 5));
    webcgm_matrix matrix;
    OK(webcgm_viewer_view_matrix(viewer, &matrix));
    NEAR(matrix.a, 1);
    NEAR(matrix.e, -20);
    NEAR(matrix.f, 55);
    free(buffer.data);
    webcgm_viewer_free(viewer);
}

int main(int argc, char **argv) {
    CHECK(argc == 2);
    SAME(webcgm_version(), argv[1]);
    errors_and_warnings();
    drawing();
    tree();
    changes();
    callouts();
    viewing();
    puts("The C tests pass.");
    return 0;
}
