// A viewer in SDL2.
//
//     cc viewer.c $(pkg-config --cflags --libs webcgm sdl2) -lm -o viewer
//     ./viewer figure.cgm
//
// The wheel zooms, dragging pans, Home shows all again and Escape quits. The title shows the
// screentip. A click highlights all that has the object's name, and follows links within the file.

#include <SDL.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <webcgm.h>

enum { WIDTH = 980, HEIGHT = 630, MOST_OUTLINE_POINTS = 2000 };

typedef struct {
    const char *path;
    webcgm_document *document;
    webcgm_viewer *viewer;
    SDL_Window *window;
    SDL_Renderer *renderer;
    SDL_Texture *frame;
    SDL_Cursor *hand;
    bool is_stale;
} App;

// Prints the warnings and the error of the call that gave `status`, and tells whether it worked.
static bool ok(const App *app, webcgm_status status) {
    for (size_t i = 0; i < webcgm_last_warning_count(); i++)
        fprintf(stderr, "warning: %s: %s\n", app->path, webcgm_last_warning(i));
    if (status != WEBCGM_STATUS_OK)
        fprintf(stderr, "error: %s: %s\n", app->path, webcgm_last_error());
    return status == WEBCGM_STATUS_OK;
}

// A terminal would obey the control characters in a file's text.
static void say(const char *what, const char *text) {
    printf("%s ", what);
    for (const unsigned char *c = (const unsigned char *)text; *c; c++) {
        bool is_c1 = c[0] == 0xC2 && c[1] >= 0x80 && c[1] < 0xA0;
        putchar(is_c1 || *c < ' ' || *c == 0x7F ? '?' : *c);
        c += is_c1;
    }
    putchar('\n');
    fflush(stdout);
}

static bool open_figure(App *app) {
    size_t size = 0;
    uint8_t *data = SDL_LoadFile(app->path, &size);
    if (!data) {
        fprintf(stderr, "error: %s\n", SDL_GetError());
        return false;
    }
    webcgm_settings *settings = NULL;
    webcgm_metafile *metafile = NULL;
    bool is_open = ok(app, webcgm_settings_new(WEBCGM_UNTRUSTED | WEBCGM_CALLOUTS, &settings)) &&
                   ok(app, webcgm_settings_set_timeout(settings, 30)) &&
                   ok(app, webcgm_metafile_parse_with(data, size, settings, &metafile)) &&
                   ok(app, webcgm_document_new(metafile, &app->document)) &&
                   ok(app, webcgm_viewer_new(app->document, WIDTH, HEIGHT, &app->viewer)) &&
                   ok(app, webcgm_viewer_set_confined(app->viewer, true));
    webcgm_metafile_free(metafile);
    webcgm_settings_free(settings);
    SDL_free(data);
    return is_open;
}

static void resize(App *app, int width, int height) {
    if (app->frame) SDL_DestroyTexture(app->frame);
    app->frame = SDL_CreateTexture(app->renderer, SDL_PIXELFORMAT_RGBA32,
                                   SDL_TEXTUREACCESS_STREAMING, width, height);
    SDL_SetTextureBlendMode(app->frame, SDL_BLENDMODE_BLEND);
    app->is_stale = ok(app, webcgm_viewer_resize(app->viewer, (uint32_t)width, (uint32_t)height));
}

static void draw_figure(App *app) {
    int width, height, pitch;
    void *pixels;
    if (SDL_QueryTexture(app->frame, NULL, NULL, &width, &height) != 0) return;
    if (SDL_LockTexture(app->frame, NULL, &pixels, &pitch) != 0) return;
    webcgm_pixel_buffer buffer = {
        .data = pixels,
        .size = (size_t)pitch * (size_t)(height - 1) + 4 * (size_t)width,
        .width = (uint32_t)width,
        .height = (uint32_t)height,
        .stride = (size_t)pitch,
        .format = WEBCGM_PIXEL_FORMAT_RGBA,
    };
    ok(app, webcgm_viewer_draw(app->viewer, webcgm_options_default(), &buffer));
    SDL_UnlockTexture(app->frame);
}

static void outline_hotspot(App *app) {
    webcgm_node node;
    webcgm_polyline *lines;
    size_t count;
    if (!ok(app, webcgm_viewer_hovered(app->viewer, &node)) || !node) return;
    if (!ok(app, webcgm_viewer_outline(app->viewer, node, MOST_OUTLINE_POINTS, &lines, &count))) return;
    SDL_SetRenderDrawColor(app->renderer, 0, 100, 255, 255);
    for (size_t line = 0; line < count; line++) {
        const webcgm_point *at = lines[line].points;
        for (size_t i = 1; i < lines[line].count; i++)
            SDL_RenderDrawLineF(app->renderer, (float)at[i - 1].x, (float)at[i - 1].y,
                                (float)at[i].x, (float)at[i].y);
    }
    webcgm_free(lines);
}

static void present(App *app) {
    if (app->is_stale) draw_figure(app);
    app->is_stale = false;
    SDL_SetRenderDrawColor(app->renderer, 255, 255, 255, 255);
    SDL_RenderClear(app->renderer);
    SDL_RenderCopy(app->renderer, app->frame, NULL, NULL);
    outline_hotspot(app);
    SDL_RenderPresent(app->renderer);
}

// A part, its callouts and its row in a parts list share a name.
static void highlight_namesakes(App *app, webcgm_node node) {
    webcgm_structure *clicked;
    webcgm_node *nodes;
    size_t count;
    if (!ok(app, webcgm_document_structure(app->document, node, &clicked))) return;
    say("click", clicked->id);
    if (clicked->name_count > 0 &&
        ok(app, webcgm_document_structures_by_name(app->document, clicked->names[0], &nodes, &count))) {
        app->is_stale |= ok(app, webcgm_document_highlight(app->document, nodes, count, false));
        webcgm_free(nodes);
    }
    webcgm_free(clicked);
}

static void act(App *app, const webcgm_action *action) {
    switch (action->kind) {
    case WEBCGM_ACTION_KIND_REDRAW:
        app->is_stale = true;
        break;
    case WEBCGM_ACTION_KIND_CLICK:
        highlight_namesakes(app, action->node);
        break;
    case WEBCGM_ACTION_KIND_SHOW_SCREENTIP:
        SDL_SetWindowTitle(app->window, action->text);
        break;
    case WEBCGM_ACTION_KIND_SHOW_LINK_CURSOR:
        SDL_SetCursor(app->hand);
        break;
    case WEBCGM_ACTION_KIND_CLEAR_FEEDBACK:
        SDL_SetWindowTitle(app->window, app->path);
        SDL_SetCursor(SDL_GetDefaultCursor());
        break;
    case WEBCGM_ACTION_KIND_FOLLOW:
    case WEBCGM_ACTION_KIND_OFFER:
        // A link comes from the file, so one that leads out of it is only shown.
        for (size_t i = 0; i < action->link_count; i++) say("link", action->links[i].uri);
        if (action->links[0].uri[0] == '#')
            app->is_stale |= ok(app, webcgm_document_navigate(app->document, action->links[0].uri));
        break;
    default:
        break;
    }
}

static void point(App *app, webcgm_input_kind kind, int x, int y, Uint32 time) {
    webcgm_input input = {.kind = kind, .x = x + 0.5, .y = y + 0.5, .time = time};
    webcgm_action *actions;
    size_t count;
    if (!ok(app, webcgm_viewer_handle(app->viewer, &input, &actions, &count))) return;
    for (size_t i = 0; i < count; i++) act(app, &actions[i]);
    webcgm_free(actions);
}

// Returns false when the user quits.
static bool handle(App *app, const SDL_Event *event) {
    int x, y;
    switch (event->type) {
    case SDL_MOUSEMOTION:
        point(app, WEBCGM_INPUT_KIND_MOVED, event->motion.x, event->motion.y, event->motion.timestamp);
        break;
    case SDL_MOUSEBUTTONDOWN:
    case SDL_MOUSEBUTTONUP:
        if (event->button.button != SDL_BUTTON_LEFT) break;
        point(app, event->button.state ? WEBCGM_INPUT_KIND_PRESSED : WEBCGM_INPUT_KIND_RELEASED,
              event->button.x, event->button.y, event->button.timestamp);
        break;
    case SDL_MOUSEWHEEL:
        SDL_GetMouseState(&x, &y);
        app->is_stale |= ok(app, webcgm_viewer_zoom(app->viewer, pow(1.25, event->wheel.y), x, y));
        break;
    case SDL_KEYDOWN:
        if (event->key.keysym.sym == SDLK_HOME)
            app->is_stale |= ok(app, webcgm_viewer_reset_view(app->viewer));
        return event->key.keysym.sym != SDLK_ESCAPE;
    case SDL_WINDOWEVENT:
        if (event->window.event == SDL_WINDOWEVENT_SIZE_CHANGED)
            resize(app, event->window.data1, event->window.data2);
        if (event->window.event == SDL_WINDOWEVENT_LEAVE)
            point(app, WEBCGM_INPUT_KIND_LEFT, 0, 0, event->window.timestamp);
        break;
    }
    return event->type != SDL_QUIT;
}

static bool run(App *app) {
    if (SDL_Init(SDL_INIT_VIDEO) != 0 ||
        SDL_CreateWindowAndRenderer(WIDTH, HEIGHT, SDL_WINDOW_RESIZABLE, &app->window, &app->renderer) != 0) {
        fprintf(stderr, "error: %s\n", SDL_GetError());
        return false;
    }
    SDL_SetWindowTitle(app->window, app->path);
    app->hand = SDL_CreateSystemCursor(SDL_SYSTEM_CURSOR_HAND);
    resize(app, WIDTH, HEIGHT);
    SDL_Event event;
    do {
        // Events that have piled up are all taken before the next frame.
        if (!SDL_PollEvent(NULL)) present(app);
        // On X11, SDL_WaitEvent wakes itself by a message to the window. If that arrives after the
        // window has gone, Xlib ends the program with an error.
        while (!SDL_PollEvent(&event)) SDL_Delay(5);
    } while (handle(app, &event));
    SDL_FreeCursor(app->hand);
    SDL_DestroyRenderer(app->renderer);
    SDL_DestroyWindow(app->window);
    return true;
}

int main(int argc, char **argv) {
    if (argc != 2) {
        fprintf(stderr, "usage: %s FIGURE\n", argv[0]);
        return 2;
    }
    App app = {.path = argv[1]};
    bool has_worked = open_figure(&app) && run(&app);
    webcgm_viewer_free(app.viewer);
    webcgm_document_free(app.document);
    SDL_Quit();
    return has_worked ? EXIT_SUCCESS : EXIT_FAILURE;
}
