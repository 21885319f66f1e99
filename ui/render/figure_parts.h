/* The inside of a figure, for the renderers. */
#ifndef RENDER_FIGURE_PARTS_H
#define RENDER_FIGURE_PARTS_H

#include "render/figure.h"

typedef struct rule {
    double at;
    bool vertical;
    role role;
    char *label;
} rule;

struct figure {
    char *title;
    axis x, y;
    layer *layers;
    size_t layer_count;
    rule *rules;
    size_t rule_count;
};

#endif
