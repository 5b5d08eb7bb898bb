# The reference firmware, for an ATmega328P at 16 MHz. docs/firmware.md has the wiring.

MCU := atmega328p
WARNINGS := -std=gnu11 -Wall -Wextra -Wshadow -Werror
SOURCES := $(wildcard src/*.c)
PORT ?= /dev/ttyACM0

.PHONY: all bench flash clean
all: build/regrasp.hex
bench: build/regrasp.elf build/bench

build/regrasp.elf: $(SOURCES) $(wildcard src/*.h) Makefile | build
	avr-gcc -mmcu=$(MCU) -DF_CPU=16000000UL -Os $(WARNINGS) -o $@ $(SOURCES)

build/regrasp.hex: build/regrasp.elf
	avr-objcopy -O ihex -j .text -j .data $< $@
	avr-size $<

build/bench: bench/bench.c src/config.h Makefile | build
	$(CC) -O2 $(WARNINGS) -isystem /usr/include/simavr -o $@ $< -lsimavr -lm

flash: build/regrasp.hex
	avrdude -p $(MCU) -c arduino -b 115200 -P $(PORT) -U flash:w:$<:i

build:
	mkdir -p $@

clean:
	rm -rf build
