/* Stands in for librtlsdr and a dongle, so that the real rtl_tcp and rtl_fm run with no hardware.
 *
 *     cc -O2 -shared -fPIC -o stand_in.so tests/librtlsdr_stand_in.c
 *     LD_PRELOAD=./stand_in.so RTLSDR_FILE=air.cu8 rtl_tcp -a 127.0.0.1
 *
 * RTLSDR_FILE   Unsigned 8-bit I and Q. It is played round and round at the sample rate that was asked for,
 *               from its start for each client. Tuning and gain change nothing, and are only printed.
 * RTLSDR_FAST   If set, the file is played once, as fast as the program takes it, and the program is then
 *               interrupted. The CPU time that the stand-in itself used is printed.
 */

#define _GNU_SOURCE
#include <dirent.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

/* An R820T: its number in rtl_tcp's greeting, and its count of gain steps. Ours are evenly spaced. */
enum { TUNER = 5, GAIN_STEPS = 29, GAIN_STEP_TENTHS = 17, DEFAULT_BLOCK_BYTES = 1 << 18 };

typedef void (*deliver_block)(unsigned char *bytes, uint32_t length, void *context);

static atomic_uint sample_rate = 2048000;
static atomic_bool cancelled;

static int note(const char *setting, long value) {
    fprintf(stderr, "stand-in: %s %ld\n", setting, value);
    return 0;
}

uint32_t rtlsdr_get_device_count(void) { return 1; }
const char *rtlsdr_get_device_name(uint32_t index) { return "Stand-in"; }
int rtlsdr_get_tuner_type(void *device) { return TUNER; }
int rtlsdr_close(void *device) { return 0; }
int rtlsdr_reset_buffer(void *device) { return 0; }
int rtlsdr_set_center_freq(void *device, uint32_t hertz) { return note("centre", hertz); }
int rtlsdr_set_freq_correction(void *device, int ppm) { return note("ppm", ppm); }
int rtlsdr_set_tuner_gain_mode(void *device, int manual) { return note("manual gain", manual); }
int rtlsdr_set_tuner_gain(void *device, int tenths) { return note("gain", tenths); }
int rtlsdr_set_tuner_if_gain(void *device, int stage, int tenths) { return note("IF gain", tenths); }
int rtlsdr_set_agc_mode(void *device, int on) { return note("AGC", on); }
int rtlsdr_set_direct_sampling(void *device, int branch) { return note("direct sampling", branch); }
int rtlsdr_set_offset_tuning(void *device, int on) { return note("offset tuning", on); }
int rtlsdr_set_bias_tee(void *device, int on) { return note("bias tee", on); }
int rtlsdr_set_testmode(void *device, int on) { return note("test mode", on); }
int rtlsdr_set_xtal_freq(void *device, uint32_t converter, uint32_t tuner) { return note("crystal", converter); }

int rtlsdr_open(void **device, uint32_t index) {
    static int only_device;
    *device = &only_device;
    return 0;
}

int rtlsdr_get_device_usb_strings(uint32_t index, char *maker, char *product, char *serial) {
    if (maker) strcpy(maker, "Nobody");
    if (product) strcpy(product, "Stand-in");
    if (serial) strcpy(serial, "1");
    return 0;
}

int rtlsdr_get_tuner_gains(void *device, int *tenths) {
    for (int step = 0; tenths && step < GAIN_STEPS; step++) tenths[step] = step * GAIN_STEP_TENTHS;
    return GAIN_STEPS;
}

int rtlsdr_set_sample_rate(void *device, uint32_t rate) {
    if (rate == 0) return -1;
    sample_rate = rate;
    return note("sample rate", rate);
}

int rtlsdr_cancel_async(void *device) {
    cancelled = 1;
    return 0;
}

static double seconds(clockid_t clock) {
    struct timespec now;
    clock_gettime(clock, &now);
    return now.tv_sec + now.tv_nsec / 1e9;
}

static int another_thread_has_work(void) {
    DIR *threads = opendir("/proc/self/task");
    int working = 0;
    for (struct dirent *thread; threads && !working && (thread = readdir(threads));) {
        int id = atoi(thread->d_name);
        char path[64], state = 'S';
        snprintf(path, sizeof path, "/proc/self/task/%d/stat", id);
        FILE *status = id > 0 && id != gettid() ? fopen(path, "r") : NULL;
        if (!status) continue;
        working = fscanf(status, "%*d (%*[^)]) %c", &state) == 1 && state != 'S';
        fclose(status);
    }
    if (threads) closedir(threads);
    return working;
}

/* rtl_fm keeps one block, and loses it if the next comes early. Work may pass from one thread to another
 * during a look, so it takes two. */
static void wait_until_idle(void) {
    while (another_thread_has_work() || another_thread_has_work()) usleep(100);
}

static void play_once(FILE *file, unsigned char *block, uint32_t length, deliver_block deliver, void *context) {
    double in_program = 0;
    wait_until_idle();
    while (!cancelled && fread(block, 1, length, file) == length) {
        double before = seconds(CLOCK_THREAD_CPUTIME_ID);
        deliver(block, length, context);
        in_program += seconds(CLOCK_THREAD_CPUTIME_ID) - before;
        wait_until_idle();
    }
    fprintf(stderr, "stand-in: its own CPU seconds %.3f\n", seconds(CLOCK_THREAD_CPUTIME_ID) - in_program);
    raise(SIGINT);
}

static void play_in_real_time(FILE *file, unsigned char *block, uint32_t length, deliver_block deliver,
                              void *context) {
    double due = seconds(CLOCK_MONOTONIC);
    while (!cancelled) {
        for (size_t filled = fread(block, 1, length, file); filled < length;) {
            rewind(file);
            size_t more = fread(block + filled, 1, length - filled, file);
            if (more == 0) return;
            filled += more;
        }
        due += length / 2.0 / sample_rate;
        double wait = due - seconds(CLOCK_MONOTONIC);
        if (wait > 0) usleep(wait * 1e6);
        deliver(block, length, context);
    }
}

int rtlsdr_read_async(void *device, deliver_block deliver, void *context, uint32_t blocks, uint32_t length) {
    const char *path = getenv("RTLSDR_FILE");
    FILE *file = path ? fopen(path, "rb") : NULL;
    if (length == 0) length = DEFAULT_BLOCK_BYTES;
    unsigned char *block = malloc(length);
    if (!file || !block) {
        perror("stand-in: RTLSDR_FILE");
        exit(1);
    }
    cancelled = 0;
    (getenv("RTLSDR_FAST") ? play_once : play_in_real_time)(file, block, length, deliver, context);
    free(block);
    fclose(file);
    return 0;
}
