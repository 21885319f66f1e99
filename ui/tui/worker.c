#include "tui/worker.h"

#include <stdlib.h>
#include <unistd.h>

#include "base/parallel.h"
#include "base/text.h"
#include "render/memory.h"

struct worker {
    pthread_t thread;
    pthread_mutex_t lock;
    pthread_cond_t called;
    task *job;
    bool started, busy, leaving;
    atomic_bool cancel;
    int wake;
    lm_sample *sample;
};

task *task_new(const scene *state, void (*perform)(task *, lm_sample *), const char *key)
{
    task *job = memory_new(1, sizeof *job);
    job->perform = perform;
    lm_format(job->key, sizeof job->key, "%s", key);
    scene_copy(&job->scene, state);
    return job;
}

void task_free(task *job)
{
    if (!job)
        return;
    scene_release(&job->scene);
    invocation_free(&job->call);
    report_clear(&job->result.report);
    free(job);
}

static void perform(worker *helper)
{
    task *job = helper->job;
    if (!helper->sample && !(helper->sample = lm_sample_new())) {
        job->done = lm_out_of_memory(&job->result.error);
        return;
    }
    lm_sample_control(helper->sample, &helper->cancel, job->scene.threads);
    job->perform(job, helper->sample);
}

/* A full pipe is as good as one more byte in it. */
static bool wake_main_thread(const worker *helper)
{
    return write(helper->wake, "", 1) == 1;
}

static void *serve(void *context)
{
    worker *helper = context;
    pthread_mutex_lock(&helper->lock);
    while (!helper->leaving) {
        if (!helper->busy) {
            pthread_cond_wait(&helper->called, &helper->lock);
            continue;
        }
        pthread_mutex_unlock(&helper->lock);
        perform(helper);
        pthread_mutex_lock(&helper->lock);
        helper->busy = false;
        wake_main_thread(helper);
    }
    pthread_mutex_unlock(&helper->lock);
    return NULL;
}

worker *worker_new(int wake)
{
    worker *helper = memory_new(1, sizeof *helper);
    helper->wake = wake;
    pthread_mutex_init(&helper->lock, NULL);
    pthread_cond_init(&helper->called, NULL);
    return helper;
}

static void raise_flag(worker *helper, bool *flag)
{
    pthread_mutex_lock(&helper->lock);
    *flag = true;
    pthread_cond_signal(&helper->called);
    pthread_mutex_unlock(&helper->lock);
}

void worker_free(worker *helper)
{
    worker_cancel(helper);
    raise_flag(helper, &helper->leaving);
    if (helper->started)
        pthread_join(helper->thread, NULL);
    task_free(helper->job);
    lm_sample_free(helper->sample);
    pthread_cond_destroy(&helper->called);
    pthread_mutex_destroy(&helper->lock);
    free(helper);
}

const task *worker_task(const worker *helper)
{
    return helper->job;
}

/* Where no thread is to be had the work is still done, though the screen then waits for it. */
void worker_start(worker *helper, task *job)
{
    helper->job = job;
    helper->cancel = false;
    helper->started = helper->started || lm_thread_start(&helper->thread, serve, helper);
    if (helper->started) {
        raise_flag(helper, &helper->busy);
    } else {
        perform(helper);
        wake_main_thread(helper);
    }
}

void worker_cancel(worker *helper)
{
    helper->cancel = true;
}

task *worker_collect(worker *helper)
{
    pthread_mutex_lock(&helper->lock);
    task *job = helper->busy ? NULL : helper->job;
    if (job) {
        job->cancelled = helper->cancel;
        helper->job = NULL;
    }
    pthread_mutex_unlock(&helper->lock);
    return job;
}
