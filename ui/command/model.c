/* The commands fit and select. */
#include <math.h>
#include <stdlib.h>

#include "command/catalogue.h"
#include "command/settings.h"
#include "render/memory.h"
#include "view/estimate_table.h"
#include "view/fit_report.h"
#include "view/posterior.h"

#define USUAL_MODEL "eml"

enum { USUAL_ORDER = 2, MAX_MODELS = (LM_MAX_ORDER + 1) * (LM_MAX_ORDER + 1) };

/* Without a name: the chosen method if it is a model, else exact maximum likelihood. */
static bool read_model(const scene *state, const invocation *call, lm_method *method,
                       lm_error *error)
{
    const char *name = invocation_word(call, 0);
    if (!name && !state->methods[state->selected].estimator->likelihood)
        name = USUAL_MODEL;
    return invocation_expect(call, 0, 1, error) &&
           settings_one_method(state, call, name, method, error);
}

static bool fit(const scene *state, lm_sample *sample, const invocation *call, outcome *result)
{
    lm_method method;
    if (!read_model(state, call, &method, &result->error))
        return false;
    if (method.estimator->family == LM_FAMILY_BAYES)
        return posterior_report(
            &(view_request){.scene = state, .sample = sample, .method = &method}, &result->report,
            &result->error);
    lm_details *details = memory_new(1, sizeof *details);
    const bool fitted = lm_method_details(&method, sample, details);
    if (fitted)
        fit_report(state->series->name, &method, details, &result->report);
    else
        lm_error_set(&result->error, "%s: %s", method.label, details->fit.note);
    free(details);
    return fitted;
}

enum { AIC, BIC, CRITERIA };

typedef struct candidate {
    estimate_row row;
    size_t p, q;
    double criteria[CRITERIA];
    double rank; /* the criterion that orders them; infinite for a failure */
} candidate;

static int compare_candidates(const void *first, const void *second)
{
    const candidate *a = first;
    const candidate *b = second;
    if (a->rank != b->rank)
        return a->rank < b->rank ? -1 : 1;
    return (int)(a->p * MAX_MODELS + a->q) - (int)(b->p * MAX_MODELS + b->q);
}

static void fit_candidate(lm_method method, lm_sample *sample, size_t by, candidate *model)
{
    char order[LM_NUMBER_SIZE];
    lm_method_set(&method, LM_OPT_P, lm_format(order, sizeof order, "%zu", model->p), NULL);
    lm_method_set(&method, LM_OPT_Q, lm_format(order, sizeof order, "%zu", model->q), NULL);
    lm_format(model->row.method, sizeof model->row.method, "%s", method.label);
    lm_method_run(&method, sample, &model->row.fit);
    const bool failed = model->row.fit.status == LM_FAILED;
    model->criteria[AIC] = failed ? NAN : lm_fit_aic(&model->row.fit);
    model->criteria[BIC] = failed ? NAN : lm_fit_bic(&model->row.fit);
    model->rank = isnan(model->criteria[by]) ? INFINITY : model->criteria[by];
}

static size_t best_by(const candidate *models, size_t count, size_t criterion)
{
    size_t best = 0;
    for (size_t i = 1; i < count; i++)
        if (models[i].criteria[criterion] < models[best].criteria[criterion])
            best = i;
    return best;
}

static void report_ranking(const char *series, const candidate *models, size_t count, report *out)
{
    enum { SERIES, METHOD, P, Q, D, SE, LOGLIK, FIRST_CRITERION, N = 9, STATUS, NOTE };
    static const table_column columns[] = {
        {.name = "series", .audience = COLUMN_MACHINES},
        {.name = "method", .is_key = true},
        {.name = "p", .audience = COLUMN_MACHINES},
        {.name = "q", .audience = COLUMN_MACHINES},
        {.name = "d", .decimals = 4},
        {.name = "se", .decimals = 4, .expendable = 1},
        {.name = "loglik", .decimals = 2, .expendable = 2},
        {.name = "aic", .heading = "AIC", .decimals = 2},
        {.name = "bic", .heading = "BIC", .decimals = 2},
        {.name = "n", .audience = COLUMN_MACHINES},
        {.name = "status", .audience = COLUMN_IF_VARIED},
        {.name = "note", .audience = COLUMN_FOOTNOTE},
    };
    table *rows = table_new(columns, LM_COUNT(columns));
    for (size_t i = 0; i < count; i++) {
        const lm_fit *fitted = &models[i].row.fit;
        table_add_row(rows);
        table_put_text(rows, SERIES, series);
        table_put_text(rows, METHOD, models[i].row.method);
        table_put_number(rows, P, (double)models[i].p);
        table_put_number(rows, Q, (double)models[i].q);
        table_put_number(rows, D, fitted->d);
        table_put_number(rows, SE, fitted->se);
        table_put_number(rows, LOGLIK, fitted->loglik);
        for (size_t criterion = 0; criterion < CRITERIA; criterion++) {
            table_put_number(rows, FIRST_CRITERION + criterion, models[i].criteria[criterion]);
            if (best_by(models, count, criterion) == i)
                table_mark(rows, FIRST_CRITERION + criterion);
        }
        table_put_number(rows, N, (double)fitted->n);
        table_put_text(rows, STATUS, lm_status_name(fitted->status));
        table_put_text(rows, NOTE, *fitted->note ? fitted->note : NULL);
    }
    report_table(out, rows, TABLE_RESULT);
    const char *by_bic = models[best_by(models, count, BIC)].row.method;
    const char *by_aic = models[best_by(models, count, AIC)].row.method;
    if (by_aic == by_bic)
        report_text(out, BLOCK_PARAGRAPH, "AIC and BIC both prefer %s.", by_bic);
    else
        report_text(out, BLOCK_PARAGRAPH, "BIC prefers %s, and AIC %s.", by_bic, by_aic);
}

/* The settings p and q name one model, so only a key or the method's brackets set the limit. */
static bool read_limit(const invocation *call, const lm_method *method, lm_option_id id,
                       size_t *limit, lm_error *error)
{
    const char *key = lm_option_table[id].name;
    const char *given = invocation_value(call, key);
    *limit = !(method->own & LM_BIT(id)) || !invocation_word(call, 0) ? USUAL_ORDER
             : id == LM_OPT_P                                         ? method->options.p
                                                                      : method->options.q;
    return !given || lm_parse_count(key, given, 0, LM_MAX_ORDER, limit, error);
}

static bool select_orders(const scene *state, lm_sample *sample, const invocation *call,
                          outcome *result)
{
    static const char *const criteria[] = {[AIC] = "aic", [BIC] = "bic", NULL};
    lm_error *error = &result->error;
    lm_method method;
    size_t most_p = 0;
    size_t most_q = 0;
    size_t by = BIC;
    const char *criterion = invocation_value(call, "by");
    if (!read_model(state, call, &method, error) ||
        !read_limit(call, &method, LM_OPT_P, &most_p, error) ||
        !read_limit(call, &method, LM_OPT_Q, &most_q, error) ||
        (criterion && !lm_parse_choice("by", criterion, criteria, &by, error)))
        return false;
    if (!method.estimator->likelihood)
        return lm_fail(error, "%s has no likelihood to rank orders by; use eml, mpl, cml or fml",
                       method.estimator->name);
    candidate models[MAX_MODELS];
    const size_t count = (most_p + 1) * (most_q + 1);
    for (size_t i = 0; i < count; i++) {
        models[i] = (candidate){.p = i / (most_q + 1), .q = i % (most_q + 1)};
        fit_candidate(method, sample, by, &models[i]);
    }
    qsort(models, count, sizeof *models, compare_candidates);
    if (isinf(models[0].rank))
        return lm_fail(error, "no order can be fitted: %s", models[0].row.fit.note);
    report_ranking(state->series->name, models, count, &result->report);
    return true;
}

const command command_fit = {
    .name = "fit",
    .usage = "[METHOD]",
    .summary = "show one model in full",
    .help = "Shows the fitted equation with its signs, each coefficient with its error, the "
            "likelihood's maxima or the path of Hosking's iteration, and Ljung-Box checks of the "
            "residuals and their squares. Any method will do; without one it takes the setting "
            "method if that has a likelihood, else eml.\n\n"
            "In CSV and JSON the result is one row: that of estimate, then the errors, aic, bic "
            "and the Ljung-Box figures.",
    .example = "load nile_flow; fit eml(p=1)",
    .takes = TAKES_METHODS,
    .takes_settings = true,
    .query = fit,
};

const command command_select = {
    .name = "select",
    .usage = "[METHOD] [p=2] [q=2] [by=bic|aic]",
    .summary = "rank ARMA orders by AIC and BIC",
    .help = "Fits ARFIMA(p,d,q) for every order up to p and q, by eml unless another likelihood is "
            "named or chosen, and lists the best first. The lowest AIC and the lowest BIC are "
            "marked.",
    .example = "select eml p=1 q=1",
    .keys = (const char *const[]){"p", "q", "by", NULL},
    .takes = TAKES_METHODS,
    .query = select_orders,
};
