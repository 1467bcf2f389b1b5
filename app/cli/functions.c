#include "app/cli/cli.h"
#include "app/cli/functions-json.h"
#include "engine/base/name.h"

#include <glib/gi18n-lib.h>

enum { PAGE_WIDTH = 100, NAMES_WIDTH = 30, PIN_WIDTH = 30 };

static int width_of(const char *text) { return (int)g_utf8_strlen(text, -1); }

/* Prints `label`, then `text` wrapped in a column that starts at `indent`. */
static void print_hanging(const char *label, int indent, const char *text) {
  fputs(label, stdout);
  int column = width_of(label);
  g_auto(GStrv) lines = g_strsplit(text, "\n", -1);
  for (char **line = lines; *line != NULL; line++) {
    g_auto(GStrv) words = g_strsplit(*line, " ", -1);
    for (char **word = words; *word != NULL; word++) {
      if (column > 0 && column >= indent &&
          (word == words || column + width_of(*word) >= PAGE_WIDTH)) {
        putchar('\n');
        column = 0;
      }
      int gap = column <= indent && (column == 0 || word == words) ? indent - column : 1;
      printf("%*s%s", gap, "", *word);
      column += gap + width_of(*word);
    }
    putchar('\n');
    column = 0;
  }
}

static void print_catalogue(const GPtrArray *entries) {
  const KlEntry *last = NULL;
  for (guint i = 0; i < entries->len; i++) {
    const KlEntry *entry = entries->pdata[i];
    if (entry->variant != NULL)
      continue;
    bool starts_language = last == NULL || last->dialect != entry->dialect;
    if (starts_language)
      printf("%s== %s ==\n", last != NULL ? "\n" : "", kl_dialect_name(entry->dialect));
    if (starts_language || !g_str_equal(last->function->group, entry->function->group))
      printf("\n%s\n", _(entry->function->group));
    last = entry;
    g_autofree char *names = g_strjoinv(", ", entry->names);
    g_autofree char *label = g_strconcat("  ", names, NULL);
    print_hanging(label, NAMES_WIDTH, _(entry->function->summary));
  }
  printf("\n%s\n", _("“klapan functions NAME” describes one function."));
}

static char *describe_bit(const KlBit *bit) {
  if (bit->mask == UINT32_MAX)
    return g_strdup_printf("%d", (int32_t)bit->value);
  if (bit->mask == bit->value && (bit->mask & (bit->mask - 1)) == 0)
    return g_strdup_printf(_("bit %d"), g_bit_nth_lsf(bit->mask, -1));
  return g_strdup_printf("& 0x%X = 0x%X", bit->mask, bit->value);
}

static void print_bits(const KlBit *bit) {
  enum { BIT_WIDTH = 8 };
  for (; bit != NULL && bit->label != NULL; bit++) {
    g_autofree char *which = describe_bit(bit);
    g_autofree char *label = g_strdup_printf("%*s%s", PIN_WIDTH + 2, "", which);
    print_hanging(label, PIN_WIDTH + 2 + MAX(BIT_WIDTH, width_of(which) + 2), _(bit->label));
  }
}

/* The manuals number inputs from X1 and outputs from Y1. */
static void print_pins(const char *title, char letter, const KlEntry *entry, const KlPin *pins) {
  if (kl_pin_count(pins) > 0)
    printf("\n%s\n", title);
  for (guint i = 0; i < kl_pin_count(pins); i++) {
    const KlPin *pin = &pins[i];
    g_autofree char *label = g_strdup_printf(
        "  %c%-2u %s %s", letter, i + 1,
        kl_type_name_in(entry->dialect, kl_entry_get_pin_type(entry, pin)), kl_pin_get_name(pin));
    g_autoptr(GString) help = g_string_new(_(pin->help));
    if ((pin->flags & KL_PIN_OPTIONAL) && !(pin->flags & KL_PIN_REPEATS)) {
      g_autofree char *initial = kl_value_format(kl_value_real(KL_TYPE_F64, pin->initial));
      g_string_append_printf(help, _(" (%s if left out)"), initial);
    }
    print_hanging(label, PIN_WIDTH, help->str);
    print_bits(pin->bits);
  }
}

static void print_fact(const char *title, const char *text) {
  enum { TITLE_WIDTH = 14 };
  if (text != NULL && *text != '\0')
    print_hanging(title, TITLE_WIDTH, text);
}

static char *list_variants(const KlFunction *function) {
  GString *names = g_string_new(NULL);
  const GPtrArray *entries = kl_catalogue_list();
  for (guint i = 0; i < entries->len; i++) {
    const KlEntry *entry = entries->pdata[i];
    for (char **name = entry->names;
         entry->function == function && entry->variant != NULL && *name != NULL; name++)
      g_string_append_printf(names, "%s%s", names->len > 0 ? ", " : "", *name);
  }
  return g_string_free(names, FALSE);
}

/* For variants that have no names of their own. */
static char *list_types(const KlEntry *entry) {
  GString *names = g_string_new(NULL);
  for (const KlVariant *variant = entry->function->variants;
       variant != NULL && variant->type != KL_TYPE_NONE; variant++)
    g_string_append_printf(names, "%s%s", names->len > 0 ? ", " : "",
                           kl_type_name_in(entry->dialect, variant->type));
  return g_string_free(names, FALSE);
}

static void print_function(const KlEntry *entry) {
  const KlFunction *function = entry->function;
  g_autofree char *names = g_strjoinv(", ", entry->names);
  g_autofree char *signature = kl_entry_format_signature(entry, entry->names[0]);
  printf("%s (%s)\n", names, kl_dialect_name(entry->dialect));
  print_hanging("", 0, _(function->summary));
  putchar('\n');
  print_hanging("", 2, signature);
  if (function->help != NULL) {
    putchar('\n');
    print_hanging("", 0, _(function->help));
  }
  print_pins(_("Inputs"), 'X', entry, function->inputs);
  print_pins(_("Outputs"), 'Y', entry, function->outputs);

  bool is_krugol = entry->dialect == KL_DIALECT_KRUGOL;
  g_autofree char *variants = is_krugol ? list_variants(function) : list_types(entry);
  g_autofree char *platforms = kl_availability_describe(kl_entry_get_availability(entry));
  g_autofree char *fidelity = g_strdup_printf("%s. %s", kl_fidelity_id(function->fidelity),
                                              kl_entry_describe_fidelity(entry));
  putchar('\n');
  print_fact(is_krugol ? _("Variants:") : _("Types:"), variants);
  print_fact(_("Platforms:"), is_krugol ? platforms : NULL);
  print_fact(_("Section:"), function->section);
  print_fact(_("Fidelity:"), fidelity);
}

static bool is_wanted(const KlEntry *entry, const KlLanguage *language) {
  return language == NULL || entry->dialect == language->dialect;
}

static const KlEntry *find_look_alike(KlDialect dialect, const char *name) {
  const GPtrArray *look_alikes = kl_catalogue_find_look_alikes(dialect, name);
  return look_alikes != NULL && look_alikes->len == 1 ? look_alikes->pdata[0] : NULL;
}

/* Each language may have a function of that name. */
static GPtrArray *find_functions(const char *name, const KlLanguage *language) {
  GPtrArray *found = g_ptr_array_new();
  for (KlDialect dialect = 0; dialect < KL_DIALECT_COUNT; dialect++) {
    const KlEntry *entry = kl_catalogue_find_in(dialect, name);
    if (entry == NULL)
      entry = find_look_alike(dialect, name);
    if (entry != NULL && entry->dialect == dialect && is_wanted(entry, language))
      g_ptr_array_add(found, (gpointer)entry);
  }
  return found;
}

static GPtrArray *list_functions(const KlLanguage *language) {
  const GPtrArray *all = kl_catalogue_list();
  GPtrArray *found = g_ptr_array_new();
  for (guint i = 0; i < all->len; i++)
    if (is_wanted(all->pdata[i], language))
      g_ptr_array_add(found, all->pdata[i]);
  return found;
}

static KlExit report_unknown(const char *name, const KlLanguage *language) {
  const KlEntry *foreign = kl_catalogue_find(name);
  if (foreign == NULL)
    foreign = kl_catalogue_find_in(KL_DIALECT_IEC, name);
  if (foreign != NULL)
    return kl_cli_error(_("“%s” is a function of %s"), name, kl_dialect_name(foreign->dialect));
  KlSuggestion suggestion;
  kl_suggestion_init(&suggestion, name);
  g_autoptr(GPtrArray) entries = list_functions(language);
  for (guint i = 0; i < entries->len; i++) {
    for (char **known = ((const KlEntry *)entries->pdata[i])->names; *known != NULL; known++)
      kl_suggestion_offer(&suggestion, *known);
  }
  if (suggestion.best != NULL)
    return kl_cli_error(_("the library has no function “%s”; did you mean “%s”?"), name,
                        suggestion.best);
  return kl_cli_error(_("the library has no function “%s”"), name);
}

static void print_functions(const GPtrArray *entries) {
  for (guint i = 0; i < entries->len; i++) {
    fputs(i > 0 ? "\n\n" : "", stdout);
    print_function(entries->pdata[i]);
  }
  if (entries->len > 1)
    printf("\n%s\n",
           _("A program calls the one of its own language; “--language” shows just that."));
}

KlExit kl_command_functions(char **arguments) {
  gboolean wants_json = FALSE;
  g_autofree char *language_id = NULL;
  const GOptionEntry options[] = {
    { "json", 0, 0, G_OPTION_ARG_NONE, &wants_json, N_("Print a JSON array"), NULL },
    KL_CLI_OPTION("language", &language_id, N_("Only the functions of krugol, kaskad or iec"),
                  N_("LANGUAGE")),
    G_OPTION_ENTRY_NULL,
  };
  const KlSyntax syntax = { .operand = _("NAME"),
                            .is_optional = true,
                            .summary = _("Lists the library’s functions, or describes one."),
                            .options = { options } };
  g_autofree char *name = NULL;
  const KlLanguage *language = NULL;
  KlExit status = KL_EXIT_SUCCESS;
  if (!kl_cli_parse(&syntax, arguments, &name, &status) ||
      !kl_cli_parse_language(language_id, &language, &status))
    return status;
  g_autoptr(GPtrArray) entries =
      name != NULL ? find_functions(name, language) : list_functions(language);
  if (name != NULL && entries->len == 0)
    return report_unknown(name, language);

  if (wants_json) {
    g_autofree char *json =
        kl_functions_format_json((const KlEntry *const *)entries->pdata, entries->len);
    puts(json);
  } else if (name != NULL) {
    print_functions(entries);
  } else {
    print_catalogue(entries);
  }
  return KL_EXIT_SUCCESS;
}
