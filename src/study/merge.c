#include <inttypes.h>
#include <string.h>

#include "study/array.h"
#include "study/checkpoint.h"

enum { MOST_RANGES = 20, LIST_SIZE = 400 };

typedef struct merger {
    lm_study *study; /* of the first file */
    lm_results *results;
    const char *first_path;
    const char **holders; /* the path of each shard so far */
} merger;

static bool belongs(const merger *whole, const lm_study *part, const char *path, lm_error *error)
{
    const lm_study *study = whole->study;
    lm_error difference;
    bool same = lm_study_same(study, part, &difference);
    if (same && part->reps != study->reps)
        same = lm_fail(&difference, "it has reps=%zu, not %zu", part->reps, study->reps);
    if (same && part->shards != study->shards)
        same = lm_fail(&difference, "it is one of %zu shards, not of %zu", part->shards,
                       study->shards);
    return same || lm_fail(error, "%.100s is from another study than %.100s: %s; leave one out",
                           path, whole->first_path, difference.text);
}

static bool admit(merger *whole, const lm_study *part, const lm_results *found, const char *path,
                  lm_error *error)
{
    if (!belongs(whole, part, path, error))
        return false;
    const char **holder = &whole->holders[part->shard - 1];
    if (*holder)
        return lm_fail(error, "shard %zu/%zu is repeated, in %.150s and %.150s; give it once",
                       part->shard, part->shards, *holder, path);
    *holder = path;
    const uint64_t done = lm_results_done(found, part);
    const uint64_t total = lm_study_total(part);
    return done == total ||
           lm_fail(error,
                   "shard %zu/%zu in %.300s is unfinished, at %" PRIu64 " of %" PRIu64
                   " replications; run its command again to finish it",
                   part->shard, part->shards, path, done, total);
}

static bool add_shard(merger *whole, const char *path, lm_error *error)
{
    lm_study part;
    lm_results found;
    const bool admitted =
        lm_checkpoint_read(path, &part, &found, error) && admit(whole, &part, &found, path, error);
    for (size_t i = 0; admitted && i < part.design_count; i++) {
        const lm_design *design = &part.designs[i];
        lm_results_add(whole->results, design, &found.fits[design->first_cell],
                       &found.tallies[design->first_row]);
        whole->results->begun[i] += found.begun[i];
    }
    if (*found.other_release)
        memcpy(whole->results->other_release, found.other_release, sizeof found.other_release);
    lm_study_free(&part);
    lm_results_free(&found);
    return admitted;
}

/* The list is one that Slurm's --array takes: 2,5-7. */
static bool check_complete(const merger *whole, lm_error *error)
{
    const size_t shards = whole->study->shards;
    char list[LIST_SIZE] = "";
    size_t missing = 0;
    size_t ranges = 0;
    for (size_t first = 0, end = 0; first < shards; first = end + 1) {
        for (end = first; end < shards && !whole->holders[end];)
            end++;
        missing += end - first;
        if (end == first || ++ranges > MOST_RANGES)
            continue;
        lm_append(list, sizeof list, "%s%zu", *list ? "," : "", first + 1);
        if (end > first + 1)
            lm_append(list, sizeof list, "-%zu", end);
    }
    if (ranges > MOST_RANGES)
        lm_append(list, sizeof list, ",... (%zu in all)", missing);
    if (missing == 1)
        return lm_fail(error, "shard %s of %zu is missing; run shard=%s/%zu, and merge again", list,
                       shards, list, shards);
    return missing == 0 ||
           lm_fail(error, "shards %s of %zu are missing; run them, and merge again", list, shards);
}

bool lm_checkpoint_merge(char *const *paths, size_t count, lm_study *study, lm_results *results,
                         lm_error *error)
{
    if (!lm_checkpoint_read(paths[0], study, results, error))
        return false;
    merger whole = {study, results, paths[0],
                    (const char **)calloc(study->shards, sizeof *whole.holders)};
    bool merged = whole.holders ? admit(&whole, study, results, paths[0], error)
                                : lm_study_out_of_memory(error);
    for (size_t i = 1; merged && i < count; i++)
        merged = add_shard(&whole, paths[i], error);
    merged = merged && check_complete(&whole, error);
    free((void *)whole.holders);
    study->shard = study->shards = 1;
    return merged;
}
