// The library as a C++ program uses it: with owning pointers, on several threads, and with each
// pointer of each function null in turn.

#include <atomic>
#include <fstream>
#include <memory>
#include <set>
#include <string>
#include <thread>
#include <tuple>
#include <type_traits>
#include <vector>

#include "check.h"

template <auto Free> struct Deleter {
    template <class T> void operator()(T *handle) const { Free(handle); }
};
template <class T, auto Free> using Owned = std::unique_ptr<T, Deleter<Free>>;
using Document = Owned<webcgm_document, webcgm_document_free>;

static void threads_draw_tiles_of_one_document_while_it_changes() {
    Document document(open_document(FIGURE, 0));
    std::vector<uint8_t> image(200 * 100 * 4);
    std::vector<std::thread> threads;
    for (int half = 0; half < 2; half++) {
        threads.emplace_back([&, half] {
            std::vector<uint8_t> tile(100 * 100 * 4);
            webcgm_pixel_buffer buffer{tile.data(), tile.size(), 100, 100, 0, 0};
            webcgm_rect region{100.0 * half, 0, 100.0 * half + 100, 100};
            OK(webcgm_document_render_region(document.get(), &region, webcgm_options_default(), &buffer));
            for (size_t y = 0; y < 100; y++) memcpy(&image[800 * y + 400 * half], &tile[400 * y], 400);
            // This error is its thread's own.
            FAILS(INVALID_ARGUMENT, webcgm_document_select_picture(document.get(), 9));
        });
    }
    webcgm_node bar = node_of(document.get(), "bar");
    for (int i = 0; i < 20; i++)
        OK(webcgm_document_set_attribute(document.get(), bar, "screentip", std::to_string(i).c_str()));
    for (auto &thread : threads) thread.join();
    SAME(webcgm_last_error(), "");
    webcgm_pixel_buffer whole{image.data(), image.size(), 200, 100, 0, 0};
    CHECK(pixel(&whole, 30, 60) == RED && pixel(&whole, 100, 25) == BLUE && pixel(&whole, 99, 25) == WHITE);
}

static bool is_set(void *flag) { return *static_cast<std::atomic<bool> *>(flag); }

static void the_host_cancels_one_call() {
    Document document(open_document(FIGURE, 0));
    webcgm_options *made;
    OK(webcgm_options_new(&made));
    Owned<webcgm_options, webcgm_options_free> options(made);
    std::atomic<bool> stop{true};
    OK(webcgm_options_set(made, "width", "40"));
    OK(webcgm_options_cancel_when(made, is_set, &stop));
    uint8_t *data;
    size_t size;
    FAILS(CANCELLED, webcgm_document_encode(document.get(), "png", made, &data, &size));
    stop = false;
    OK(webcgm_document_encode(document.get(), "png", made, &data, &size));
    Owned<uint8_t, webcgm_free> png(data);
    // The header of a PNG has the width and the height at 16 and at 20.
    CHECK(size > 24 && data[19] == 40 && data[23] == 20);

    webcgm_file file = read_file(FIGURE);
    webcgm_settings *settings;
    webcgm_metafile *metafile;
    webcgm_document *later;
    auto flag = std::make_unique<std::atomic<bool>>(true);
    OK(webcgm_settings_new(WEBCGM_NO_SYSTEM_FONTS, &settings));
    OK(webcgm_settings_cancel_when(settings, is_set, flag.get()));
    FAILS(CANCELLED, webcgm_metafile_parse_with(file.data, file.size, settings, &metafile));
    *flag = false;
    OK(webcgm_metafile_parse_with(file.data, file.size, settings, &metafile));
    // Valgrind would tell if the flag were read again.
    flag.reset();
    OK(webcgm_document_new(metafile, &later));
    OK(webcgm_document_navigate(Document(later).get(), "id(bar,zoom)"));
    webcgm_metafile_free(metafile);
    webcgm_settings_free(settings);
    free(const_cast<uint8_t *>(file.data));
}

// Calls `function` once for each pointer among its arguments, with that one null.
template <class... Parameters, size_t... Places>
static void refuses_nulls(const char *name, webcgm_status (*function)(Parameters...),
                          const std::tuple<Parameters...> &arguments, std::index_sequence<Places...>) {
    auto with_null = [&](auto place) {
        auto changed = arguments;
        auto &argument = std::get<place>(changed);
        using Argument = std::remove_reference_t<decltype(argument)>;
        // The context of a callback is the host's own affair.
        if constexpr (std::is_pointer_v<Argument> && !std::is_same_v<Argument, void *>) {
            argument = nullptr;
            if (std::apply(function, changed) != WEBCGM_STATUS_NULL_ARGUMENT) {
                fprintf(stderr, "%s takes null as argument %zu\n", name, place + 1);
                exit(1);
            }
        }
    };
    (with_null(std::integral_constant<size_t, Places>{}), ...);
}

static std::set<std::string> tried;

template <class... Parameters>
static void try_nulls(const char *name, webcgm_status (*function)(Parameters...),
                      std::type_identity_t<Parameters>... arguments) {
    tried.insert(name);
    refuses_nulls(name, function, std::tuple{arguments...}, std::index_sequence_for<Parameters...>{});
}

#define NULLS(name, ...) try_nulls("webcgm_" #name, webcgm_##name, __VA_ARGS__)

static void every_null_is_an_error() {
    Document owner(open_document(FIGURE, 0));
    webcgm_document *document = owner.get(), *new_document;
    webcgm_settings *settings, *new_settings;
    webcgm_options *options, *new_options;
    webcgm_viewer *viewer, *new_viewer;
    webcgm_metafile *metafile, *new_metafile;
    const char *cgm = "BEGMF 'm'; BEGPIC 'p'; BEGPICBODY; ENDPIC; ENDMF;";
    OK(webcgm_settings_new(0, &settings));
    OK(webcgm_options_new(&options));
    OK(webcgm_viewer_new(document, 1, 1, &viewer));
    OK(webcgm_metafile_parse(BYTES(cgm), &metafile));

    webcgm_node node = node_of(document, "square"), found, *nodes;
    uint8_t bytes[4], *data;
    webcgm_pixel_buffer buffer{bytes, 4, 1, 1, 0, 0};
    webcgm_rect rect{0, 0, 1, 1};
    webcgm_matrix matrix{};
    webcgm_input input{};
    webcgm_file module{"m", bytes, 0};
    webcgm_point point;
    webcgm_location location;
    webcgm_metafile_info *info;
    webcgm_picture *picture;
    webcgm_structure *structure;
    webcgm_label *labels;
    webcgm_match *matches;
    webcgm_layer *layers;
    webcgm_action *actions;
    webcgm_polyline *lines;
    uint32_t width, height;
    size_t count;
    char *text;

    NULLS(last_error_location, &location);
    NULLS(settings_new, 0, &new_settings);
    NULLS(settings_set_limits, settings, "");
    NULLS(settings_set_timeout, settings, 1);
    NULLS(settings_cancel_when, settings, is_set, nullptr);
    NULLS(settings_add_font, settings, bytes, 0);
    NULLS(settings_add_font_dir, settings, "fonts");
    NULLS(settings_set_aci, settings, bytes, 0);
    NULLS(settings_set_callout_pattern, settings, "x");
    NULLS(options_new, &new_options);
    NULLS(options_set, options, "dpi", "1");
    NULLS(options_set_number, options, "dpi", 1);
    NULLS(options_set_region, options, &rect);
    NULLS(options_cancel_when, options, is_set, nullptr);
    NULLS(metafile_parse, BYTES(cgm), &new_metafile);
    NULLS(metafile_parse_with, BYTES(cgm), settings, &new_metafile);
    NULLS(metafile_describe, metafile, &info);
    NULLS(fragment_companion, "a", &text);
    NULLS(fragment_resolve, "file:///a", "b", &text);
    NULLS(document_new, metafile, &new_document);
    NULLS(document_clone, document, &new_document);
    NULLS(document_picture, document, &picture);
    NULLS(document_select_picture, document, 0);
    NULLS(document_set_view, document, &rect);
    NULLS(document_info, document, &text);
    NULLS(document_image_size, document, options, &width, &height);
    NULLS(document_render, document, options, &buffer, &matrix);
    NULLS(document_render_region, document, &rect, options, &buffer);
    NULLS(document_encode, document, "png", options, &data, &count);
    NULLS(document_structures, document, &nodes, &count);
    NULLS(document_children, document, node, &nodes, &count);
    NULLS(document_structures_by_name, document, "part", &nodes, &count);
    NULLS(document_hotspots, document, &nodes, &count);
    NULLS(document_highlighted, document, &nodes, &count);
    NULLS(document_structure_by_id, document, "bar", &found);
    NULLS(document_pick, document, 0, 0, 0, &found);
    NULLS(document_structure, document, node, &structure);
    NULLS(document_attribute, document, node, "name", &text);
    NULLS(document_attribute_ns, document, node, "urn:m", "a", &text);
    NULLS(document_style, document, node, "intensity", &text);
    NULLS(document_labels, document, &labels, &count);
    NULLS(document_search, document, "plug", &matches, &count);
    NULLS(document_layers, document, &layers, &count);
    NULLS(document_highlight, document, &node, 1, false);
    NULLS(document_clear_highlight, document);
    NULLS(document_set_highlight_colour, document, "red");
    NULLS(document_set_style, document, node, "intensity", "50%");
    NULLS(document_set_attribute, document, node, "screentip", "x");
    NULLS(document_remove_attribute, document, node, "screentip");
    NULLS(document_set_transform, document, node, &matrix);
    NULLS(document_set_layer_visibility, document, "Shapes", true);
    NULLS(document_reload_picture, document);
    NULLS(document_navigate, document, "bar");
    NULLS(document_apply_companion, document, bytes, 0);
    NULLS(document_apply_s1000d, document, &module, 0, "");
    NULLS(viewer_new, document, 1, 1, &new_viewer);
    NULLS(viewer_resize, viewer, 1, 1);
    NULLS(viewer_set_tolerance, viewer, 1);
    NULLS(viewer_set_confined, viewer, true);
    NULLS(viewer_draw, viewer, options, &buffer);
    NULLS(viewer_zoom, viewer, 2, 0, 0);
    NULLS(viewer_pan, viewer, 0, 0);
    NULLS(viewer_reset_view, viewer);
    NULLS(viewer_reveal, viewer, node);
    NULLS(viewer_reveal_rect, viewer, &rect);
    NULLS(viewer_visible_rect, viewer, &rect);
    NULLS(viewer_view_matrix, viewer, &matrix);
    NULLS(viewer_to_pixel, viewer, 0, 0, &point);
    NULLS(viewer_to_nvdc, viewer, 0, 0, &point);
    NULLS(viewer_handle, viewer, &input, &actions, &count);
    NULLS(viewer_activate, viewer, node, &actions, &count);
    NULLS(viewer_pick, viewer, 0, 0, &found);
    NULLS(viewer_hovered, viewer, &found);
    NULLS(viewer_outline, viewer, node, 9, &lines, &count);

    buffer.data = nullptr;
    FAILS(NULL_ARGUMENT, webcgm_viewer_draw(viewer, options, &buffer));
    module.name = nullptr;
    FAILS(NULL_ARGUMENT, webcgm_document_apply_s1000d(document, &module, 1, ""));

    // No function of the header is left out above.
    std::ifstream header("bindings/c/include/webcgm.h");
    const std::string start = "webcgm_status ";
    size_t declared = 0;
    for (std::string line; std::getline(header, line);) {
        if (!line.starts_with(start)) continue;
        declared++;
        CHECK(tried.contains(line.substr(start.size(), line.find('(') - start.size())));
    }
    CHECK(declared == tried.size());

    webcgm_viewer_free(viewer);
    webcgm_metafile_free(metafile);
    webcgm_options_free(options);
    webcgm_settings_free(settings);
    webcgm_viewer_free(nullptr);
    webcgm_document_free(nullptr);
    webcgm_metafile_free(nullptr);
    webcgm_options_free(nullptr);
    webcgm_settings_free(nullptr);
}

int main() {
    threads_draw_tiles_of_one_document_while_it_changes();
    the_host_cancels_one_call();
    every_null_is_an_error();
    puts("The C++ tests pass.");
}
