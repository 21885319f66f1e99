/* Files whose series does not run down a column: tables of months, and bare numbers. */
#include <math.h>

#include "series/reader/decimal.h"
#include "series/reader/plan.h"
#include "series/reader/steps.h"

/* The month or quarter that a column is named after, or 0. */
static size_t period_named(const lm_field *field, size_t periods)
{
    int of = 0;
    const int period = lm_period_read(lm_cell_of(field->name), &of);
    if (period)
        return (size_t)of == periods ? (size_t)period : 0;
    double number = 0;
    const bool numbered = lm_decimal_read(lm_cell_of(field->name), 0, &number);
    return periods == 12 && numbered && number >= 1 && number <= 12 ? (size_t)number : 0;
}

/* The columns may stand in any order, as a pivot table sorts them by name. Only if they follow the
   calendar does the first of them start the year. */
static bool find_named_periods(lm_plan *plan, size_t periods)
{
    size_t columns[12] = {0};
    unsigned seen = 0;
    size_t start = 0;
    size_t found = 0;
    bool in_turn = true;
    for (size_t i = 0; i < plan->width; i++) {
        const size_t period = period_named(&plan->fields[i], periods);
        if (period == 0)
            continue;
        if (seen >> period & 1)
            return false;
        seen |= 1U << period;
        start = start ? start : period;
        in_turn = in_turn && period == (start - 1 + found++) % periods + 1;
        columns[period - 1] = i;
    }
    if (seen != (2U << periods) - 2)
        return false;
    plan->periods = periods;
    plan->first_period = in_turn ? start : 1;
    for (size_t i = 0; i < periods; i++)
        plan->period_columns[i] = columns[(plan->first_period - 1 + i) % periods];
    return true;
}

/* Whether the column after the twelve months is their mean or their sum in most years. */
static bool ends_with_annual(const lm_plan *plan)
{
    size_t agreeing = 0;
    for (size_t row = 0; row < plan->sampled; row++) {
        double sum = 0;
        double size = 0;
        for (size_t month = 1; month <= 12; month++) {
            sum += plan->fields[month].sample[row];
            size += fabs(plan->fields[month].sample[row]);
        }
        const double annual = plan->fields[13].sample[row];
        agreeing += fmin(fabs(annual - sum), fabs(12 * annual - sum)) <= 0.03 * size;
    }
    return 2 * agreeing > plan->sampled;
}

static bool find_unnamed_months(lm_plan *plan)
{
    const lm_steps years = lm_steps_of(plan->fields[0].sample, plan->sampled);
    if (plan->has_header || plan->axis.kind != LM_TIME_YEAR || plan->axis.column != 0 ||
        !years.whole ||
        !(plan->usual_width == 13 || (plan->usual_width == 14 && ends_with_annual(plan))))
        return false;
    plan->periods = 12;
    plan->first_period = 1;
    for (size_t i = 0; i < 12; i++)
        plan->period_columns[i] = i + 1;
    return true;
}

static bool find_periods(lm_plan *plan)
{
    const bool yearly = plan->axis.coding == LM_CODING_NONE || plan->axis.kind <= LM_TIME_YEAR;
    if (!yearly ||
        !(find_named_periods(plan, 12) || find_named_periods(plan, 4) || find_unnamed_months(plan)))
        return false;
    for (size_t i = 0; i < plan->width; i++)
        if (plan->fields[i].role == LM_ROLE_VALUE)
            plan->fields[i].role = LM_ROLE_TEXT;
    for (size_t i = 0; i < plan->periods; i++)
        plan->fields[plan->period_columns[i]].role = LM_ROLE_VALUE;
    if (plan->axis.coding != LM_CODING_NONE)
        plan->axis.kind = LM_TIME_YEAR;
    lm_remark_note(plan->remarks,
                   "a row a year: the %s were put in time order; column= takes a single column",
                   plan->periods == 12 ? "months" : "quarters");
    return true;
}

/* Mean squared differences between neighbours. In one series that is wrapped into lines, the step
   round the end of a line is like those along it, and the step down a column is no smaller. */
typedef struct neighbours {
    double along, round, down;
    double widest; /* the largest of the columns' steps down */
} neighbours;

static double mean_square(const double *a, const double *b, size_t count)
{
    double sum = 0;
    size_t known = 0;
    for (size_t i = 0; i < count; i++) {
        if (isnan(a[i] - b[i]))
            continue;
        sum += (a[i] - b[i]) * (a[i] - b[i]);
        known++;
    }
    return known ? sum / (double)known : 0;
}

static neighbours compare_neighbours(const lm_plan *plan)
{
    const lm_field *fields = plan->fields;
    const size_t width = plan->usual_width;
    const size_t rows = plan->sampled - 1;
    neighbours steps = {.round = mean_square(fields[width - 1].sample, fields[0].sample + 1, rows)};
    for (size_t i = 0; i < width; i++) {
        const double down = mean_square(fields[i].sample, fields[i].sample + 1, rows);
        steps.down += down / (double)width;
        steps.widest = fmax(steps.widest, down);
        if (i > 0)
            steps.along +=
                mean_square(fields[i - 1].sample, fields[i].sample, rows) / (double)(width - 1);
    }
    return steps;
}

static bool has_short_line(lm_plan *plan)
{
    lm_cursor cursor = plan->body;
    while (lm_record_next(&plan->record, &cursor, plan->separator))
        if (plan->record.count != plan->cells && lm_row_is_data(plan, &plan->record))
            return true;
    return false;
}

static bool is_wrapped_series(lm_plan *plan)
{
    if (plan->has_header || plan->usual_width < 2 || plan->sampled == 0 ||
        plan->axis.coding != LM_CODING_NONE)
        return false;
    for (size_t i = 0; i < plan->usual_width; i++)
        if (plan->fields[i].kind != LM_CELL_NUMBER)
            return false;
    const neighbours steps = compare_neighbours(plan);
    /* The relative standard errors of a mean square over one column, and over all. */
    const double error = sqrt(2 / (double)plan->sampled);
    const double pooled = error / sqrt((double)plan->usual_width);
    const bool like_columns = steps.down < steps.along * (1 - 3 * pooled) ||
                              steps.round > steps.along * (1 + 5 * error) ||
                              steps.widest > steps.down * (1.5 + 5 * error);
    if (like_columns)
        return false;
    if (plan->ragged || has_short_line(plan) ||
        (plan->separator == LM_SEP_SPACES && plan->usual_width >= 5))
        return true;
    return plan->usual_width >= 3 && steps.along < steps.down * (1 - 2 * pooled) &&
           steps.round < (steps.along + steps.down) / 2;
}

/* With no header, a first line of whole numbers above fractions may be a name or a count. */
static bool check_first_line(lm_plan *plan, lm_error *error)
{
    enum { FEWEST_ROWS = 10 };
    if (plan->has_header || plan->choices.skip_given || plan->sampled < FEWEST_ROWS ||
        plan->axis.coding != LM_CODING_NONE)
        return true;
    lm_cursor cursor = plan->body;
    lm_record_next(&plan->record, &cursor, plan->separator);
    bool far = false;
    for (size_t i = 0; i < plan->usual_width; i++) {
        if (plan->fields[i].kind != LM_CELL_NUMBER)
            continue;
        const double *rest = plan->fields[i].sample + 1;
        double first = 0;
        size_t whole = 0;
        for (size_t row = 0; row + 1 < plan->sampled; row++)
            whole += rest[row] == floor(rest[row]);
        if (!lm_decimal_read(lm_record_cell(&plan->record, i), 0, &first) ||
            50 * whole > plan->sampled)
            return true;
        const lm_steps steps = lm_steps_of(rest, plan->sampled - 1);
        far = far || fmax(steps.least - first, first - steps.most) > steps.most - steps.least;
    }
    char excerpt[LM_EXCERPT_SIZE];
    lm_cell_excerpt(plan->record.whole, excerpt);
    const size_t line = plan->body.line;
    if (far)
        return lm_fail(error,
                       "line %zu (\"%s\") is unlike the values below it, and may be a name or a "
                       "count; give skip=%zu to leave it out, or skip=%zu to keep it",
                       line, excerpt, line, line - 1);
    lm_remark_note(plan->remarks, "line %zu (\"%s\") was taken for data; skip=%zu leaves it out",
                   line, excerpt, line);
    return true;
}

bool lm_plan_shape(lm_plan *plan, lm_error *error)
{
    if (plan->is_stream)
        return true;
    const bool is_open = plan->choices.layout == LM_ANY_LAYOUT && !plan->choices.column;
    if (is_open && find_periods(plan))
        return true;
    if (!is_open || !is_wrapped_series(plan))
        return check_first_line(plan, error);
    plan->is_stream = true;
    plan->width = plan->usual_width = 1;
    plan->fields[0].role = LM_ROLE_VALUE;
    lm_remark_note(plan->remarks, "the numbers were read line by line as one series; column= takes "
                                  "a single column");
    return lm_plan_marks(plan, error);
}
