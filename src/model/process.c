#include "model/process.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/scratch.h"
#include "base/spec.h"
#include "base/text.h"
#include "base/vector.h"
#include "model/covariance.h"

enum { KEY_N, KEY_D, KEY_AR, KEY_MA, KEY_ERRORS, KEY_MEAN, KEY_SD, KEY_TYPE };
const char *const lm_process_keys[] = {"n", "d", "ar", "ma", "errors", "mean", "sd", "type", NULL};

lm_process lm_process_default(void)
{
    return (lm_process){.n = 512, .errors = {.omega = 1}, .sd = 1, .type = 1};
}

static bool parse_ar(const char *text, lm_arma *arma, lm_error *error)
{
    double partials[LM_MAX_ORDER];
    memset(arma->ar, 0, sizeof arma->ar);
    if (!lm_spec_numbers("ar", text, arma->ar, LM_MAX_ORDER, &arma->p, error))
        return false;
    if (!lm_ar_to_partials(arma->ar, arma->p, partials))
        return lm_fail(error,
                       "ar=%.80s is explosive or has a unit root; %s, and get a unit root "
                       "from d=1",
                       text,
                       arma->p == 1 ? "keep it between -1 and 1"
                                    : "choose stationary terms, such as [0.5,-0.3]");
    return true;
}

static bool parse_ma(const char *text, lm_arma *arma, lm_error *error)
{
    memset(arma->ma, 0, sizeof arma->ma);
    if (!lm_spec_numbers("ma", text, arma->ma, LM_MAX_ORDER, &arma->q, error))
        return false;
    if (lm_dot(arma->ma, arma->ma, arma->q) > 1e12)
        return lm_fail(error, "ma=%.80s is too large; set the scale with sd=", text);
    return true;
}

static bool set_key(lm_process *process, size_t key, const char *value, lm_error *error)
{
    const char *name = lm_process_keys[key];
    switch (key) {
    case KEY_N:
        return lm_parse_count(name, value, 1, LM_MAX_SIMULATED, &process->n, error);
    case KEY_D:
        return lm_parse_between(name, value, -4, 4, &process->d, error);
    case KEY_AR:
        return parse_ar(value, &process->arma, error);
    case KEY_MA:
        return parse_ma(value, &process->arma, error);
    case KEY_ERRORS:
        return lm_noise_parse(value, &process->errors, error);
    case KEY_MEAN:
        return lm_parse_between(name, value, -1e100, 1e100, &process->mean, error);
    case KEY_SD:
        return lm_parse_between(name, value, 1e-100, 1e100, &process->sd, error);
    default:
        return lm_parse_count(name, value, 1, 2, &process->type, error);
    }
}

bool lm_process_set(lm_process *process, const char *key, const char *value, lm_error *error)
{
    size_t index = 0;
    if (!lm_parse_choice("key", key, lm_process_keys, &index, NULL))
        return lm_fail(error, "a process has no %.80s; use n, d, ar, ma, errors, mean, sd or type",
                       key);
    lm_process changed = *process;
    if (!set_key(&changed, index, value, error))
        return false;
    *process = changed;
    return true;
}

char *lm_process_get(const lm_process *process, const char *key, char *out, size_t size)
{
    size_t index = 0;
    if (!lm_parse_choice("key", key, lm_process_keys, &index, NULL))
        return lm_format(out, size, "%s", "");
    switch (index) {
    case KEY_N:
        return lm_format(out, size, "%zu", process->n);
    case KEY_D:
        return lm_spec_format_numbers(out, size, &process->d, 1);
    case KEY_AR:
        return lm_spec_format_numbers(out, size, process->arma.ar, process->arma.p);
    case KEY_MA:
        return lm_spec_format_numbers(out, size, process->arma.ma, process->arma.q);
    case KEY_ERRORS:
        return lm_noise_format(&process->errors, out, size);
    case KEY_MEAN:
        return lm_spec_format_numbers(out, size, &process->mean, 1);
    case KEY_SD:
        return lm_spec_format_numbers(out, size, &process->sd, 1);
    default:
        return lm_format(out, size, "%zu", process->type);
    }
}

char *lm_process_format(const lm_process *process, char out[LM_PROCESS_TEXT])
{
    const lm_process plain = lm_process_default();
    out[0] = '\0';
    for (size_t key = 0; lm_process_keys[key]; key++) {
        const char *name = lm_process_keys[key];
        char value[LM_PROCESS_TEXT];
        char usual[LM_NUMBER_SIZE];
        lm_process_get(process, name, value, sizeof value);
        if (key <= KEY_D || strcmp(value, lm_process_get(&plain, name, usual, sizeof usual)) != 0)
            lm_append(out, LM_PROCESS_TEXT, "%s%s=%s", key ? " " : "", name, value);
    }
    return out;
}

static double error_variance(const lm_process *process)
{
    return process->sd * process->sd * lm_noise_variance(&process->errors);
}

double lm_process_spectrum(const lm_process *process, double lambda)
{
    return error_variance(process) / (2 * M_PI) * lm_arma_gain(&process->arma, lambda) *
           pow(2 * sin(lambda / 2), -2 * process->d);
}

bool lm_process_autocovariances(const lm_process *process, double *gamma, size_t count,
                                lm_error *error)
{
    if (process->d >= 0.5)
        return lm_fail(error,
                       "with d=%.3g the process is not stationary, so it has no "
                       "autocorrelations; difference it",
                       process->d);
    double *work = lm_doubles(count + LM_COVARIANCE_SLACK);
    if (!work)
        return lm_out_of_memory(error);
    const bool found = lm_arfima_covariances(process->d, &process->arma, work, count);
    if (found)
        lm_rescale(work, count, 0, error_variance(process), gamma);
    free(work);
    return found || lm_fail(error, LM_ROOTS_TOO_NEAR);
}
