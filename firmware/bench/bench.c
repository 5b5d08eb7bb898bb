/* Runs a firmware image under simavr, wired to a simulated motor and hand, on virtual time.
 *
 * Each line of input is:   MILLISECONDS CONDITIONS LOAD_DN xHEX
 * The bytes go to the chip's serial port, and it runs for that long. The answer is:   POSITION xHEX
 * with the motor's true position and the bytes that the chip sent.
 */

#include <math.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include <avr_adc.h>
#include <avr_uart.h>
#include <sim_avr.h>
#include <sim_elf.h>

#include "../src/config.h"

enum condition {
    BUTTON_DOWN = 1,
    MOTOR_BLOCKED = 2,
    MOTOR_REVERSED = 4,
    POSITION_WIRE_BROKEN = 8,
    FORCE_WIRE_BROKEN = 16,
    NO_FORCE_SENSOR = 32,
    PROGRAM_HANGS = 64,
    NO_POSITION_CAPACITOR = 128,
    FORCE_AMPLIFIER_DEAD = 256,
    MOTOR_SLOW = 512,
};

/* The ATmega328P's registers, by their addresses in memory. */
enum { DDRB = 0x24, PORTB = 0x25, PIND = 0x29, TCCR1A = 0x80, ICR1 = 0x86, OCR1A = 0x88 };

#define CYCLES_PER_MS 16000
#define SUPPLY_MV 5000
/* The share of full drive that friction takes, and how quickly the motor reaches its speed. */
#define FRICTION 0.1
#define INERTIA_MS 20.0
#define HAND_FORCE_DN_PER_POSITION 0.08
#define SLOW_SHARE 0.1
/* Each input has 1 MOhm to the supply, and the position's has 10 nF to ground. */
#define PULL_UP_MOHM 1.0
#define FILTER_PF 10000.0
/* The converter's sampling capacitor, by the data sheet. With no filter it charges from the pin's own 10 pF and
 * through the resistor for 12 us, which closes three quarters of the difference at the least. */
#define SAMPLING_PF 14.0
#define UNFILTERED_SHARE 0.75

enum { POSITION_INPUT, FORCE_INPUT, INPUTS };

static struct {
    double millivolts;
    bool is_loose, is_filtered;
} inputs[INPUTS];
static double sampled_mv;

static avr_t *avr;
static unsigned conditions, load_dn;
static double position, speed;

static unsigned char input[1 << 16];
static size_t input_length;
static bool port_is_full;

static unsigned char output[1 << 16];
static size_t output_length;

static void on_output(avr_irq_t *irq, uint32_t byte, void *unused) {
    (void)irq, (void)unused;
    if (output_length < sizeof output) {
        output[output_length++] = byte;
    }
}

static void on_flow_control(avr_irq_t *irq, uint32_t raised, void *is_full) {
    (void)irq;
    if (raised) {
        port_is_full = is_full != NULL;
    }
}

static void skip_sleep(avr_t *chip, avr_cycle_count_t cycles) { (void)chip, (void)cycles; }

static avr_irq_t *uart(int line) { return avr_io_getirq(avr, AVR_IOCTL_UART_GETIRQ('0'), line); }

static unsigned word_at(unsigned address) { return avr->data[address] | avr->data[address + 1] << 8; }

/* From -1 to 1, as a motor driver would see the pins. */
static double drive(void) {
    unsigned pins = avr->data[PORTB] & avr->data[DDRB];
    bool pwm_is_on = (avr->data[DDRB] & 2) && (avr->data[TCCR1A] & 0x80);
    double duty = pwm_is_on ? fmin(1, (word_at(OCR1A) + 1.0) / (word_at(ICR1) + 1.0)) : 0;
    return duty * ((int)(pins & 1) - (int)(pins >> 2 & 1)) * (conditions & MOTOR_REVERSED ? -1 : 1);
}

static void move_motor(void) {
    double useful = copysign(fmax(0, fabs(drive()) - FRICTION) / (1 - FRICTION), drive());
    double top_speed = MOTOR_TOP_SPEED * (conditions & MOTOR_SLOW ? SLOW_SHARE : 1);
    speed = conditions & MOTOR_BLOCKED ? 0 : speed + (useful * top_speed - speed) / INERTIA_MS;
    position = fmin(1020, fmax(-20, position + speed / 1000));
}

/* Takes an input through one millisecond. With its wire off, the resistor alone charges it. */
static void set_input(int channel, double counts, bool is_loose, bool is_filtered) {
    double *millivolts = &inputs[channel].millivolts;
    double time_constant_ms = PULL_UP_MOHM * FILTER_PF / 1000;
    if (!is_loose) {
        *millivolts = fmin(SUPPLY_MV, (counts + 0.5) * SUPPLY_MV / 1023);
    } else {
        *millivolts = SUPPLY_MV - (is_filtered ? (SUPPLY_MV - *millivolts) * exp(-1 / time_constant_ms) : 0);
    }
    inputs[channel].is_loose = is_loose;
    inputs[channel].is_filtered = is_filtered;
}

/* A conversion starts. It reads the sampling capacitor, which only a sensor can charge fully in time. */
static void on_conversion(avr_irq_t *irq, uint32_t value, void *unused) {
    (void)irq, (void)unused;
    union {
        uint32_t value;
        avr_adc_mux_t mux;
    } request = {.mux = {0}};
    request.value = value;
    unsigned channel = request.mux.src;
    if (channel >= INPUTS) {
        return;
    }
    double difference = inputs[channel].millivolts - sampled_mv;
    if (!inputs[channel].is_loose) {
        sampled_mv += difference;
    } else if (inputs[channel].is_filtered) {
        sampled_mv += difference * FILTER_PF / (FILTER_PF + SAMPLING_PF);
        inputs[channel].millivolts = sampled_mv;
    } else {
        sampled_mv += difference * UNFILTERED_SHARE;
    }
    avr_raise_irq(avr_io_getirq(avr, AVR_IOCTL_ADC_GETIRQ, ADC_IRQ_ADC0 + channel), sampled_mv);
}

static void set_sensors(void) {
    double span = POSITION_PULLED_COUNTS - POSITION_RELEASED_COUNTS;
    double force_dn = load_dn + fmax(0, position) * HAND_FORCE_DN_PER_POSITION;
    double force_counts = FORCE_ZERO_COUNTS + force_dn * 100 / FORCE_DN_PER_100_COUNTS;
    set_input(POSITION_INPUT, POSITION_RELEASED_COUNTS + position * span / 1000, conditions & POSITION_WIRE_BROKEN,
              !(conditions & NO_POSITION_CAPACITOR));
    set_input(FORCE_INPUT, conditions & FORCE_AMPLIFIER_DEAD ? 0 : force_counts, conditions & FORCE_WIRE_BROKEN, false);
}

/* Jumps to an endless loop in unused flash. Interrupts go on, as they would in a real hang. */
static void hang_program(void) {
    avr->pc = avr->flashend - 1;
    avr->flash[avr->pc] = 0xFF;
    avr->flash[avr->pc + 1] = 0xCF;
    avr->state = cpu_Running;
}

static void run_one_millisecond(void) {
    static long cycles_owed;
    size_t fed = 0;
    while (fed < input_length && !port_is_full) {
        avr_raise_irq(uart(UART_IRQ_INPUT), input[fed++]);
    }
    memmove(input, input + fed, input_length -= fed);
    set_sensors();

    for (cycles_owed += CYCLES_PER_MS; cycles_owed > 0;) {
        /* The button is closed to ground until it is pressed; the jumper grounds its pin. */
        avr->data[PIND] = (conditions & BUTTON_DOWN ? 1 << 2 : 0) | (conditions & NO_FORCE_SENSOR ? 0 : 1 << 4);
        avr_cycle_count_t before = avr->cycle;
        int state = avr_run(avr);
        if (state == cpu_Crashed || state == cpu_Done) {
            fprintf(stderr, "The firmware crashed at %#x.\n", avr->pc);
            exit(1);
        }
        /* A reset may take the count back to zero. */
        cycles_owed -= avr->cycle > before ? avr->cycle - before : 0;
        if ((conditions & PROGRAM_HANGS) && state == cpu_Sleeping) {
            conditions &= ~PROGRAM_HANGS;
            hang_program();
        }
    }
    move_motor();
}

static void load(const char *path) {
    static elf_firmware_t image;
    avr = avr_make_mcu_by_name("atmega328p");
    if (!avr || elf_read_firmware(path, &image) != 0) {
        fprintf(stderr, "%s is no firmware image. Build it with make.\n", path);
        exit(1);
    }
    avr_init(avr);
    avr_load_firmware(avr, &image);
    avr->frequency = 1000 * CYCLES_PER_MS;
    avr->vcc = avr->avcc = avr->aref = SUPPLY_MV;
    avr->sleep = skip_sleep;

    uint32_t quiet = 0;
    avr_ioctl(avr, AVR_IOCTL_UART_SET_FLAGS('0'), &quiet);
    avr_irq_register_notify(uart(UART_IRQ_OUTPUT), on_output, NULL);
    avr_irq_register_notify(uart(UART_IRQ_OUT_XON), on_flow_control, NULL);
    avr_irq_register_notify(uart(UART_IRQ_OUT_XOFF), on_flow_control, &port_is_full);
    avr_irq_register_notify(avr_io_getirq(avr, AVR_IOCTL_ADC_GETIRQ, ADC_IRQ_OUT_TRIGGER), on_conversion, NULL);
}

int main(int count, char **arguments) {
    /* simavr prints on standard output, so the answers get a stream of their own. */
    FILE *answers = fdopen(dup(STDOUT_FILENO), "w");
    if (count != 2 || !answers || !freopen("/dev/null", "w", stdout)) {
        fprintf(stderr, "Usage: bench IMAGE.elf\n");
        return 1;
    }
    load(arguments[1]);

    char *line = NULL;
    size_t capacity = 0;
    unsigned milliseconds;
    while (getline(&line, &capacity, stdin) > 0 &&
           sscanf(line, "%u %u %u", &milliseconds, &conditions, &load_dn) == 3) {
        const char *hex = strchr(line, 'x');
        for (; hex && input_length < sizeof input && sscanf(hex + 1, "%2hhx", &input[input_length]) == 1; hex += 2) {
            input_length++;
        }
        for (output_length = 0; milliseconds > 0; milliseconds--) {
            run_one_millisecond();
        }
        fprintf(answers, "%.0f x", fmax(0, position));
        for (size_t index = 0; index < output_length; index++) {
            fprintf(answers, "%02x", output[index]);
        }
        fputc('\n', answers);
        fflush(answers);
    }
    return 0;
}
