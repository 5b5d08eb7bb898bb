#include "protocol.h"

#include <stdlib.h>
#include <string.h>
#include <util/crc16.h>

#include "board.h"
#include "config.h"
#include "guard.h"

/* '*' and four hex digits. */
#define CHECK_LENGTH 5
#define MAX_WORDS 5

_Static_assert(sizeof CONTROLLER_NAME <= 25, "the name must fit in a reply");

static char line[48];
static uint8_t line_length;
static bool in_line;

static char reply[64];

static void write_check(char *check, const char *body, uint8_t length) {
    uint16_t crc = 0xFFFF;
    for (uint8_t index = 0; index < length; index++) {
        crc = _crc_xmodem_update(crc, body[index]);
    }
    check[0] = '*';
    for (uint8_t place = CHECK_LENGTH - 1; place > 0; place--, crc >>= 4) {
        check[place] = "0123456789ABCDEF"[crc & 0xF];
    }
}

static void add_word(const char *word) { strcat(strcat(reply, ","), word); }

static void add_number(int16_t number) {
    char digits[7];
    add_word(itoa(number, digits, 10));
}

static void begin_reply(uint8_t number) {
    reply[0] = '$';
    utoa(number, reply + 1, 10);
}

static void send_reply(void) {
    uint8_t length = strlen(reply);
    write_check(reply + length, reply + 1, length - 1);
    reply[length + CHECK_LENGTH] = '\n';
    board_send(reply, length + CHECK_LENGTH + 1);
}

static void add_state(void) {
    static const char *const fault_names[] = {"none", "watchdog", "force", "stall", "button"};
    const struct state *state = guard_state();
    add_word(state->armed ? "STATE,armed" : "STATE,disarmed");
    add_number(state->position);
    add_number(state->force_dn);
    add_number(state->button);
    add_word(fault_names[state->fault]);
}

static bool parse_number(const char *word, uint16_t *number) {
    uint32_t value = 0;
    do {
        if (*word < '0' || *word > '9' || (value = 10 * value + (*word - '0')) > UINT16_MAX) {
            return false;
        }
    } while (*++word);
    *number = value;
    return true;
}

static void obey(char *body) {
    const char *verb = "";
    /* The sequence number, a place for the verb, then the arguments. */
    uint16_t numbers[MAX_WORDS] = {0};
    uint8_t count = 0;
    for (char *word; (word = strsep(&body, ",")); count++) {
        if (count == 1) {
            verb = word;
        } else if (count == MAX_WORDS || !parse_number(word, &numbers[count])) {
            return;
        }
    }
    if (numbers[0] > UINT8_MAX) {
        return;
    }

    bool hello = count == 2 && !strcmp(verb, "HELLO");
    if (hello || (count == 2 && !strcmp(verb, "STOP"))) {
        guard_stop();
    } else if (count == 2 && !strcmp(verb, "ARM")) {
        guard_arm();
    } else if (count == 3 && !strcmp(verb, "MOVE")) {
        guard_move(numbers[2]);
    } else if (count == 5 && !strcmp(verb, "LIMITS")) {
        guard_set_limits(numbers[2], numbers[3], numbers[4]);
    } else if (count != 2 || strcmp(verb, "POLL")) {
        return;
    }

    begin_reply(numbers[0]);
    if (hello) {
        add_word("ID,regrasp,1," CONTROLLER_NAME);
    } else {
        add_state();
    }
    send_reply();
}

static void end_line(void) {
    if (line_length > 0 && line[line_length - 1] == '\r') {
        line_length--;
    }
    if (line_length < CHECK_LENGTH) {
        return;
    }
    uint8_t body_length = line_length - CHECK_LENGTH;
    char check[CHECK_LENGTH];
    write_check(check, line, body_length);
    if (!memcmp(check, line + body_length, CHECK_LENGTH)) {
        line[body_length] = '\0';
        obey(line);
    }
}

void protocol_receive(char byte) {
    if (byte == '$') {
        in_line = true;
        line_length = 0;
    } else if (in_line && byte == '\n') {
        in_line = false;
        end_line();
    } else if (in_line && byte != '\0' && line_length < sizeof line) {
        line[line_length++] = byte;
    } else {
        in_line = false;
    }
}
