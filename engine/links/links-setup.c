/* Reads <hardware> as far as the binding goes. The other attributes are the drivers'. */
#include "engine/base/error.h"
#include "engine/base/xml-rules.h"
#include "engine/links/links-private.h"

#include <glib/gi18n-lib.h>

typedef struct {
  KlLinks *links;
  const KlPreparation *preparation;
  const KlDatabase *database;
} Reader;

const GArray *kl_links_list(const KlLinks *links) { return links->list; }
const char *kl_links_get_folder(const KlLinks *links) { return links->folder; }
const char *kl_links_get_form(const KlLinks *links) { return links->form; }

int kl_links_find_board(const KlLinks *links, int board) {
  return links != NULL && board > 0 && board <= KL_LINK_LAST_BOARD ? links->owners[board] : -1;
}

/* So that channels sort and are found as their ids are. */
G_STATIC_ASSERT(offsetof(KlLinkChannel, point.id) == 0);

static GArray *new_channels(void) { return g_array_new(FALSE, FALSE, sizeof(KlLinkChannel)); }

GArray *kl_links_list_all_points(const KlDatabase *database) {
  GArray *channels = new_channels();
  for (guint i = 0; i < kl_database_count(database); i++)
    g_array_append_val(channels, ((KlLinkChannel){ .point = *kl_database_get(database, i) }));
  g_array_sort(channels, kl_point_id_compare);
  return channels;
}

static void free_element(gpointer data) {
  KlXmlElement *element = data;
  g_free(element->name);
  g_hash_table_unref(element->attributes);
  kl_source_unref(element->origin.source);
  g_free(element);
}

static const KlXmlElement *keep(KlLinks *links, const KlXmlElement *element) {
  KlXmlElement *copy = g_new(KlXmlElement, 1);
  *copy = (KlXmlElement){ .name = g_strdup(element->name),
                          .attributes = g_hash_table_ref(element->attributes),
                          .origin = element->origin };
  kl_source_ref(copy->origin.source);
  g_ptr_array_add(links->elements, copy);
  return copy;
}

#define FAIL(reader, element, ...)                                                           \
  kl_diagnostics_error((reader)->preparation->diagnostics, (element)->origin, "bad-setting", \
                       __VA_ARGS__)

/* "3" or "200-255". */
static bool parse_boards(const char *text, guint64 *first, guint64 *last) {
  g_auto(GStrv) ends = g_strsplit(text, "-", 2);
  return g_ascii_string_to_unsigned(ends[0], 10, 1, KL_LINK_LAST_BOARD, first, NULL) &&
         g_ascii_string_to_unsigned(ends[ends[1] != NULL], 10, *first, KL_LINK_LAST_BOARD, last,
                                    NULL);
}

static void claim_boards(Reader *reader, const KlXmlElement *element, const char *text) {
  KlLinks *links = reader->links;
  g_auto(GStrv) words = g_strsplit_set(text, " ,;", -1);
  for (char **word = words; *word != NULL; word++) {
    guint64 first = 1, last = 0;
    if (**word != '\0' && !parse_boards(*word, &first, &last)) {
      FAIL(reader, element, _("“%s” is not a board from 1 to %d, or a range such as 200-203"),
           *word, KL_LINK_LAST_BOARD);
      return;
    }
    for (guint64 board = first; board <= last; board++) {
      if (links->owners[board] >= 0) {
        FAIL(reader, element, _("board %d is already bound to a device"), (int)board);
        return;
      }
      links->owners[board] = (int8_t)links->list->len;
      links->modem_of[board] = (uint8_t)links->modem_count++;
    }
  }
}

static GArray *list_bound_points(const Reader *reader) {
  g_autoptr(GArray) all = kl_links_list_all_points(reader->database);
  GArray *channels = new_channels();
  for (guint i = 0; i < all->len; i++) {
    KlLinkChannel channel = g_array_index(all, KlLinkChannel, i);
    if (channel.point.row != NULL && channel.point.id.kind != KL_POINT_MANUAL_INPUT &&
        kl_links_find_board(reader->links, channel.point.row->passport.board) ==
            (int)reader->links->list->len)
      g_array_append_val(channels, channel);
  }
  return channels;
}

static void read_channel(Reader *reader, const KlLink *link, const KlXmlElement *element) {
  const char *name = kl_xml_get(element, "variable");
  KlPointId id;
  if (!g_str_equal(element->name, "channel") || name == NULL) {
    FAIL(reader, element, _("<%s> holds only <channel variable=\"…\"/>"), link->element->name);
    return;
  }
  if (!kl_point_id_parse(name, true, &id) || kl_database_find(reader->database, id) == NULL) {
    FAIL(reader, element, _("“%s” is not a database variable of this project"), name);
    return;
  }
  guint index = 0;
  if (!g_array_binary_search(link->channels, &id, kl_point_id_compare, &index)) {
    FAIL(reader, element, _("the variable table does not put %s on a board of “%s”"), name,
         link->name);
    return;
  }
  KlLinkChannel *channel = &g_array_index(link->channels, KlLinkChannel, index);
  if (channel->element != NULL)
    FAIL(reader, element, _("“%s” already has a channel for %s"), link->name, name);
  channel->element = keep(reader->links, element);
}

static void drop_unlisted(GArray *channels) {
  guint kept = 0;
  for (guint i = 0; i < channels->len; i++)
    if (g_array_index(channels, KlLinkChannel, i).element != NULL)
      g_array_index(channels, KlLinkChannel, kept++) = g_array_index(channels, KlLinkChannel, i);
  g_array_set_size(channels, kept);
}

static bool check_head(Reader *reader, const KlXmlElement *element, bool is_server) {
  const GArray *list = reader->links->list;
  if (!is_server && !g_str_equal(element->name, "device")) {
    FAIL(reader, element, _("<hardware> holds only <device> and <server>"));
    return false;
  }
  static const char *const needed[] = { "name", "driver", "boards" };
  for (size_t i = 0; i < G_N_ELEMENTS(needed) - is_server; i++) {
    const char *text = kl_xml_get(element, needed[i]);
    if (text == NULL || text[strspn(text, " ,;")] == '\0') {
      FAIL(reader, element, _("<%s> needs “%s”"), element->name, needed[i]);
      return false;
    }
  }
  for (guint i = 0; i < list->len; i++) {
    const char *name = g_array_index(list, KlLink, i).name;
    if (g_str_equal(name, kl_xml_get(element, "name"))) {
      FAIL(reader, element, _("there is already a device or server named “%s”"), name);
      return false;
    }
  }
  return true;
}

static void read_link(Reader *reader, const KlXmlElement *element) {
  KlLink link = { .is_server = g_str_equal(element->name, "server") };
  if (!check_head(reader, element, link.is_server))
    return;
  link.element = keep(reader->links, element);
  link.name = kl_xml_get(link.element, "name");
  link.driver = kl_xml_get(link.element, "driver");
  if (!link.is_server)
    claim_boards(reader, element, kl_xml_get(element, "boards"));
  link.channels =
      link.is_server ? kl_links_list_all_points(reader->database) : list_bound_points(reader);
  for (guint i = 0; i < element->children->len; i++)
    read_channel(reader, &link, element->children->pdata[i]);
  if (link.is_server && element->children->len > 0)
    drop_unlisted(link.channels);
  for (guint i = 0; !link.is_server && i < link.channels->len; i++) {
    KlPointId id = g_array_index(link.channels, KlLinkChannel, i).point.id;
    if (kl_point_kind_is_input(id.kind))
      g_array_append_val(reader->links->inputs, id);
  }
  g_array_append_val(reader->links->list, link);
}

static bool adopt_memory(void *bytes, const void *setup, const KlAdoption *adoption) {
  const KlLinks *links = setup;
  KlLinksMemory *memory = bytes;
  const KlBound *sample_bounds =
      KL_BOUNDS(KL_TIME(KlLinkSample, time_us), KL_RANGE(KlLinkSample, feed, 0, KL_FEED_COUNT - 1));
  for (guint i = 0; i < links->inputs->len; i++)
    if (!kl_bounds_hold(sample_bounds, &memory->samples[i]))
      return false;
  const KlBound *modem_bounds =
      KL_BOUNDS(KL_FLAGS(KlLinkModem, has_run, is_pending),
                KL_RANGE(KlLinkModem, reply.data_size, 0, KL_HART_MAX_DATA));
  for (guint i = 0; i < links->modem_count; i++)
    if (!kl_bounds_hold(modem_bounds, &kl_links_get_modems(links, memory)[i]))
      return false;
  return true;
}

static void allocate(KlLinks *links, const KlPreparation *preparation) {
  g_array_sort(links->inputs, kl_point_id_compare);
  g_autoptr(GChecksum) sum = g_checksum_new(G_CHECKSUM_SHA256);
  g_checksum_update(sum, (const guchar *)links->owners, sizeof links->owners);
  for (guint i = 0; i < links->inputs->len; i++) {
    uint32_t point = kl_point_id_pack(g_array_index(links->inputs, KlPointId, i));
    g_checksum_update(sum, (const guchar *)&point, sizeof point);
  }
  links->form = g_strdup(g_checksum_get_string(sum));
  if (links->modem_count == 0)
    return;
  size_t size = sizeof(KlLinksMemory) + links->inputs->len * sizeof(KlLinkSample) +
                links->modem_count * sizeof(KlLinkModem);
  links->memory = preparation->allocate(preparation, (KlMemory){ .key = "links",
                                                                 .form = links->form,
                                                                 .size = size,
                                                                 .flags = KL_MEMORY_OF_RUN,
                                                                 .adopt = adopt_memory,
                                                                 .context = links });
}

static void clear_link(gpointer link) { g_array_unref(((KlLink *)link)->channels); }

void *kl_links_prepare(const KlPreparation *preparation) {
  const KlXmlElement *root = preparation->element;
  if (root == NULL || root->children->len == 0)
    return NULL;
  KlLinks *links = g_new(KlLinks, 1);
  *links = (KlLinks){ .list = g_array_new(FALSE, FALSE, sizeof(KlLink)),
                      .elements = g_ptr_array_new_with_free_func(free_element),
                      .inputs = g_array_new(FALSE, FALSE, sizeof(KlPointId)),
                      .folder = g_strdup(preparation->project.folder) };
  g_array_set_clear_func(links->list, clear_link);
  memset(links->owners, -1, sizeof links->owners);
  Reader reader = { links, preparation, preparation->get_setup(preparation, &kl_database_service) };
  kl_xml_check_attributes(root, (const char *const[]){ NULL }, "bad-setting",
                          preparation->diagnostics);
  if (root->children->len > KL_MAX_LINKS)
    FAIL(&reader, root, _("a project may have at most %d devices and servers"), KL_MAX_LINKS);
  else
    for (guint i = 0; i < root->children->len; i++)
      read_link(&reader, root->children->pdata[i]);
  allocate(links, preparation);
  return links;
}

void kl_links_free(gpointer data) {
  KlLinks *links = data;
  g_array_unref(links->list);
  g_ptr_array_unref(links->elements);
  g_array_unref(links->inputs);
  g_free(links->folder);
  g_free(links->form);
  g_free(links);
}
