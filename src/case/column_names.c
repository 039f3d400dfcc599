#include "column_names.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>

#include "../../host/base/memory.h"

static const struct {
    const char *text;
    const char *words; // found within longer ones too, as German needs
    const char *short_words;
    const char *symbols; // which count only at the start of a heading that says no more
} QUANTITIES[] = {
    [NAMES_NOTHING] = {"something else", "", "", ""},
    [NAMES_TIME] = {"a time", "time zeit temps tiempo", "", "t"},
    [NAMES_RATE] = {"a rate", "speed velocity geschwindigkeit", "rate", ""},
    [NAMES_COUNT] = {"a count", "cycle", "", ""},
    [NAMES_DISPLACEMENT] = {"a displacement",
                            "displacement extension elongation travel stroke position crosshead "
                            "deflection opening weg verlängerung verschiebung allongement "
                            "déplacement deplacement desplazamiento spostamento",
                            "disp displ ext elong cmod δ Δl", "u ux uy uz dl delta"},
    [NAMES_FORCE] = {"a force", "force load kraft fuerza forza força carga charge", "",
                     "f fx fy fz p rf"},
    [NAMES_STRAIN] = {"a strain", "strain dehnung epsilon umformgrad", "eps peeq ε εp phi", ""},
    [NAMES_STRESS] = {"a stress", "stress spannung sigma contrainte", "sig σ", ""},
};

static const char DESCRIPTIVE[] =
    "true engineering eng engr nominal nom plastic pl total tot elastic el equivalent eq eqv eff "
    "effective yield flow mises von log wahre "
    "logarithmic axial tensile compressive flexural tension compression vertical radial lateral "
    "longitudinal "
    "extensometer gauge gage length clip lvdt dic video laser cell line pt point actuator ram "
    "machine frame head grip sensor "
    "ch chan channel specimen sample test run rep set bar rod col column data value val raw "
    "measured meas exp experiment experimental sim fit fitted "
    "corrected corr filtered filt smoothed zeroed tared net abs rel mean avg ave average max peak "
    "std standard "
    "left right top bottom upper lower mid front back at of the and per xx yy zz rt fem fea new "
    "old ref "
    "dimensionless unitless none na";

// Returns the length of the word of the list that `text` starts with, or 0. With `length`, the word
// must be just that long.
static size_t match(const char *words, const char *text, size_t length)
{
    for (const char *at = words; *at; at += strspn(at, " ")) {
        size_t own = strcspn(at, " ");
        if ((length == 0 || own == length) && strncasecmp(at, text, own) == 0)
            return own;
        at += own;
    }
    return 0;
}

static bool is_letter(char c)
{
    return isalpha((unsigned char)c) || (unsigned char)c > 127;
}

static size_t count_letters(const char *text)
{
    size_t length = 0;
    while (is_letter(text[length]))
        length++;
    return length;
}

// `letters` is the length of the word, if one starts here.
static Quantity quantity_at(const char *text, size_t letters)
{
    for (int k = 0; k < COUNT_OF(QUANTITIES); k++)
        if (match(QUANTITIES[k].words, text, 0) ||
            (letters > 0 && match(QUANTITIES[k].short_words, text, letters)))
            return (Quantity)k;
    return NAMES_NOTHING;
}

Quantity named_quantity(const char *cell)
{
    Quantity last = NAMES_NOTHING;
    for (const char *at = cell; *at && at < cell + 200 && !(last && strchr("([{", *at)); at++) {
        Quantity here =
            is_letter(*at)
                ? quantity_at(at, at == cell || !is_letter(at[-1]) ? count_letters(at) : 0)
                : NAMES_NOTHING;
        last = here ? here : last;
    }
    for (int k = 0; !last && is_letter(*cell) && k < COUNT_OF(QUANTITIES); k++)
        last = match(QUANTITIES[k].symbols, cell, count_letters(cell)) ? (Quantity)k : last;
    return last;
}

const char *quantity_text(Quantity quantity)
{
    return QUANTITIES[quantity].text;
}

size_t quantity_prefix(const char *word)
{
    size_t length = 0;
    for (int k = 0; length == 0 && k < COUNT_OF(QUANTITIES); k++)
        length = match(QUANTITIES[k].words, word, 0);
    return length;
}

// One letter is an axis or a symbol. Digits at the end count channels, as in "ch1".
bool is_descriptive(const char *word, size_t length)
{
    size_t letters = count_letters(word);
    letters = letters < length ? letters : length;
    if (letters + strspn(word + letters, "0123456789#") < length)
        return false;
    for (size_t at = 0; at < letters; at++)
        if (quantity_at(word + at, at == 0 ? letters : 0) &&
            (at > 0 || quantity_prefix(word) == 0 || quantity_prefix(word) + 1 >= letters))
            return true;
    return letters <= 1 || match(DESCRIPTIVE, word, letters);
}

bool names_index(const char *cell)
{
    size_t length = strcspn(cell, ".");
    return !*cell || strncmp(cell, "Unnamed: 0", 10) == 0 ||
           (length > 0 && match("n i # no nr index idx id row point sample step", cell, length));
}

bool has_any_of(const char *text, const char *words)
{
    for (const char *at = text; *at; at++)
        if ((at == text || !islower((unsigned char)at[-1]) || isupper((unsigned char)*at)) &&
            match(words, at, 0))
            return true;
    return false;
}
