#include "board.h"

#include <avr/interrupt.h>
#include <avr/io.h>
#include <avr/sleep.h>
#include <avr/wdt.h>

#define PIN_PULL _BV(PB0)            /* D8 */
#define PIN_PWM _BV(PB1)             /* D9 */
#define PIN_RELEASE _BV(PB2)         /* D10 */
#define PIN_ARMED_LED _BV(PB5)       /* D13 */
#define PIN_BUTTON _BV(PD2)          /* D2 */
#define PIN_NO_FORCE_SENSOR _BV(PD4) /* D4 */
#define CHANNEL_POSITION 0           /* A0 */
#define CHANNEL_FORCE 1              /* A1 */
#define SETTLING_CONVERSIONS 4

/* The indices wrap by themselves at 256. */
struct queue {
    volatile char bytes[256];
    volatile uint8_t in, out;
};

static struct queue received, unsent;
static volatile bool tick_due;

ISR(TIMER0_COMPA_vect) { tick_due = true; }

/* Only wakes the chip. */
EMPTY_INTERRUPT(ADC_vect);

ISR(USART_RX_vect) {
    char byte = UDR0;
    if ((uint8_t)(received.in + 1) != received.out) {
        received.bytes[received.in++] = byte;
    }
}

ISR(USART_UDRE_vect) {
    if (unsent.in == unsent.out) {
        UCSR0B &= ~_BV(UDRIE0);
    } else {
        UDR0 = unsent.bytes[unsent.out++];
    }
}

void board_start(void) {
    /* After it has fired, the watchdog goes on at its shortest period until this flag is cleared. */
    MCUSR = 0;
    wdt_enable(WDTO_60MS);

    DDRB = PIN_PULL | PIN_PWM | PIN_RELEASE | PIN_ARMED_LED;
    PORTD = PIN_BUTTON | PIN_NO_FORCE_SENSOR;

    /* Fast PWM at 20 kHz, which nobody hears. */
    ICR1 = FULL_DRIVE - 1;
    TCCR1A = _BV(COM1A1) | _BV(WGM11);
    TCCR1B = _BV(WGM13) | _BV(WGM12) | _BV(CS10);

    TCCR0A = _BV(WGM01);
    TCCR0B = _BV(CS02);
    OCR0A = F_CPU / 256 * TICK_MS / 1000 - 1;
    TIMSK0 = _BV(OCIE0A);

    ADCSRA = _BV(ADEN) | _BV(ADPS2) | _BV(ADPS1) | _BV(ADPS0);

    /* 115200 8N1, as nearly as the crystal allows. */
    UCSR0A = _BV(U2X0);
    UCSR0C = _BV(UCSZ01) | _BV(UCSZ00);
    UBRR0 = (F_CPU + 4 * 115200UL) / (8 * 115200UL) - 1;
    UCSR0B = _BV(RXEN0) | _BV(TXEN0) | _BV(RXCIE0);

    set_sleep_mode(SLEEP_MODE_IDLE);
    sleep_enable();
    sei();
}

bool board_take_tick(void) {
    if (!tick_due) {
        return false;
    }
    tick_due = false;
    return true;
}

void board_feed_watchdog(void) { wdt_reset(); }

void board_idle(void) {
    cli();
    if (!tick_due && received.in == received.out) {
        /* The instruction after sei() runs before any interrupt, so none can slip in between. */
        sei();
        sleep_cpu();
    }
    sei();
}

/* The converter's capacitor still holds the other channel's voltage. Through the 1 MOhm that marks a broken wire, one
 * conversion closes only three quarters of the difference, and so reads as a plausible value. Four close enough. */
static uint16_t convert(uint8_t channel) {
    ADMUX = _BV(REFS0) | channel;
    for (uint8_t count = 0; count < SETTLING_CONVERSIONS; count++) {
        ADCSRA |= _BV(ADSC) | _BV(ADIE);
        /* Asleep, the processor adds no noise of its own. */
        cli();
        while (ADCSRA & _BV(ADSC)) {
            sei();
            sleep_cpu();
            cli();
        }
        sei();
    }
    ADCSRA &= ~_BV(ADIE);
    return ADC;
}

struct readings board_read(void) {
    return (struct readings){
        .position_counts = convert(CHANNEL_POSITION),
        .force_counts = convert(CHANNEL_FORCE),
        /* Both are wired so that a broken wire is the safer reading: sensor present, button pressed. */
        .has_force_sensor = PIND & PIN_NO_FORCE_SENSOR,
        .button = PIND & PIN_BUTTON,
    };
}

void board_drive(int16_t drive) {
    uint8_t direction = drive > 0 ? PIN_PULL : drive < 0 ? PIN_RELEASE : 0;
    PORTB = (PORTB & ~(PIN_PULL | PIN_RELEASE)) | direction;
    OCR1A = drive == 0 ? 0 : (drive > 0 ? drive : -drive) - 1;
}

void board_show_armed(bool armed) { PORTB = (PORTB & ~PIN_ARMED_LED) | (armed ? PIN_ARMED_LED : 0); }

bool board_receive(char *byte) {
    if (received.in == received.out) {
        return false;
    }
    *byte = received.bytes[received.out];
    received.out++;
    return true;
}

void board_send(const char *text, uint8_t length) {
    uint8_t room = unsent.out - unsent.in - 1;
    if (length > room) {
        return;
    }
    for (uint8_t index = 0; index < length; index++) {
        unsent.bytes[unsent.in] = text[index];
        unsent.in++;
    }
    UCSR0B |= _BV(UDRIE0);
}
