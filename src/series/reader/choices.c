#include "series/reader/choices.h"

#include <string.h>

#include "base/spec.h"
#include "base/text.h"
#include "series/reader/decimal.h"
#include "series/reader/record.h"

/* `*index` stays as it is if the option was not given. */
static bool parse_word(const char *key, const char *text, const char *const *names, size_t *index,
                       lm_error *error)
{
    return !text || lm_parse_choice(key, text, names, index, error);
}

static bool parse_separator(const char *text, char *separator, lm_error *error)
{
    static const struct {
        const char *names;
        char separator;
    } named[] = {{"comma", ','},       {"semicolon", ';'},
                 {"tab|\\t|\t", '\t'}, {"space|spaces|whitespace| ", LM_SEP_SPACES},
                 {"pipe|bar", '|'},    {"none", LM_SEP_NONE}};
    for (size_t i = 0; i < LM_COUNT(named); i++)
        if (lm_cell_among(lm_cell_of(text), named[i].names)) {
            *separator = named[i].separator;
            return true;
        }
    if (strlen(text) != 1 || !strchr(",;|:!&/\\^~@=_*", text[0]))
        return lm_fail(error,
                       "sep=%.20s is not a separator; give comma, semicolon, tab, space, pipe, "
                       "none or a punctuation mark",
                       text);
    *separator = text[0];
    return true;
}

static bool parse_decimal(const char *text, char *decimal, lm_error *error)
{
    const bool comma = lm_cell_among(lm_cell_of(text), ",|comma");
    *decimal = comma ? ',' : '.';
    return comma || lm_cell_among(lm_cell_of(text), ".|point|dot|period") ||
           lm_fail(error, "decimal=%.20s is not a decimal mark; choose point or comma", text);
}

/* na=-99,9 is one code with a decimal comma; na=[-99,9] and na=-99,-9 are two. */
static bool parse_na(const char *text, lm_choices *choices, lm_error *error)
{
    const size_t size = strlen(text);
    if (text[0] == '-' && lm_decimal_read(lm_cell_of(text), ',', &choices->na_codes[0])) {
        choices->na_count = 1;
        return true;
    }
    char list[sizeof choices->na_words - 1];
    const int bracket = size > 1 && text[0] == '[' && text[size - 1] == ']';
    if (size >= sizeof list)
        return lm_fail(error, "na= is too long; give at most %zu characters", sizeof list - 1);
    lm_format(list, sizeof list, "%.*s", (int)size - 2 * bracket, text + bracket);
    char *rest = list;
    for (const char *item; (item = lm_spec_next(&rest, ','));) {
        if (choices->na_count == LM_MAX_NA)
            return lm_fail(error, "na= has too many codes; give at most %d", LM_MAX_NA);
        if (lm_decimal_read(lm_cell_of(item), '.', &choices->na_codes[choices->na_count]))
            choices->na_count++;
        else if (lm_cell_among(lm_cell_of(item), "none"))
            choices->guess_codes = false;
        else
            lm_append(choices->na_words, sizeof choices->na_words, "|%s", item);
    }
    return true;
}

bool lm_choices_parse(const lm_reading *options, lm_choices *choices, lm_error *error)
{
    static const char *const policies[] = {"drop", "interpolate", NULL};
    static const char *const orders[] = {"dmy", "mdy", "ymd", NULL};
    static const char *const layouts[] = {"columns", "rows", NULL};
    size_t missing = LM_DROP_IF_FEW;
    size_t dates = LM_ANY_ORDER;
    size_t layout = LM_ANY_LAYOUT;
    if (!parse_word("missing", options->missing, policies, &missing, error) ||
        !parse_word("dates", options->dates, orders, &dates, error) ||
        !parse_word("layout", options->layout, layouts, &layout, error))
        return false;
    const bool no_time = options->time && lm_cell_among(lm_cell_of(options->time), "none");
    *choices = (lm_choices){.column = options->column,
                            .time = no_time ? NULL : options->time,
                            .no_time = no_time,
                            .skip_given = options->skip != NULL,
                            .missing = (lm_missing)missing,
                            .dates = (lm_date_order)dates,
                            .layout = (lm_layout)layout,
                            .guess_codes = true};
    return (!options->sep || parse_separator(options->sep, &choices->separator, error)) &&
           (!options->decimal || parse_decimal(options->decimal, &choices->decimal, error)) &&
           (!options->na || parse_na(options->na, choices, error)) &&
           (!options->skip ||
            lm_parse_count("skip", options->skip, 0, LM_MAX_FILE_ROWS, &choices->skip, error));
}

static bool is_run_of(lm_cell cell, char c, size_t fewest)
{
    size_t count = 0;
    while (count < cell.size && cell.text[count] == c)
        count++;
    return count == cell.size && count >= fewest;
}

bool lm_is_missing(const lm_choices *choices, lm_cell cell)
{
    char text[LM_NAME_SIZE];
    if (!lm_cell_text(cell, text, sizeof text))
        return false;
    cell = lm_cell_of(text);
    const bool is_statas = cell.size == 2 && text[0] == '.' && text[1] >= 'a' && text[1] <= 'z';
    /* A single dash is left out: to accountants it is zero. The colon is Eurostat's. */
    return is_statas || lm_cell_among(cell, choices->na_words) ||
           lm_cell_among(
               cell, "NA|NaN|null|N/A|n.a.|<NA>|-nan|None|missing|\\N|:|…|" LM_SPREADSHEET_NA) ||
           is_run_of(cell, '.', 1) || is_run_of(cell, '*', 1) || is_run_of(cell, '-', 2);
}
