#include "drivers/s7/requests.h"

#include "drivers/pattern.h"

/* What the protocol adds to the data, in bytes. */
enum {
    REQUEST_HEADER = 12,
    REPLY_HEADER = 14,
    ITEM_ADDRESS = 12,
    ITEM_HEADER = 4,
};

/* Reading a gap of so many bytes costs no more than a further item would. */
enum {
    CHEAP_GAP = ITEM_ADDRESS + ITEM_HEADER
};

struct packer {
    GArray *requests;
    size_t first_request; /* those before it are another role's */
    unsigned pdu;
    bool writes;
};

static void clear_request(void *data)
{
    g_ptr_array_unref(((struct s7_request *)data)->points);
}

GArray *s7_requests_new(void)
{
    GArray *requests = g_array_new(FALSE, TRUE, sizeof(struct s7_request));
    g_array_set_clear_func(requests, clear_request);
    return requests;
}

static unsigned end_of(const struct s7_range *range)
{
    return range->first_bit + range->bits;
}

/* An item's data is padded to an even length. */
static unsigned data_size(const struct s7_range *range)
{
    return (range->bits + 15) / 16 * 2;
}

static bool fits(const struct packer *packer, const struct s7_request *request)
{
    const struct s7_item *last = &request->items[request->item_count - 1];
    size_t data = request->item_count * ITEM_HEADER + last->offset + data_size(&last->range);
    size_t asked = REQUEST_HEADER + request->item_count * ITEM_ADDRESS;
    return (packer->writes ? asked + data : MAX(asked, REPLY_HEADER + data)) <= packer->pdu;
}

static bool joins(const struct packer *packer, const struct s7_range *last,
                  const struct s7_range *next)
{
    unsigned allowed_gap = packer->writes ? 0 : 8 * CHEAP_GAP;
    return s7_same_memory(last, next) && last->bits > 1 && next->bits > 1 &&
           next->first_bit <= end_of(last) + allowed_gap;
}

/* Leaves the request as it was unless there is room. */
static bool try_to_add(const struct packer *packer, struct s7_request *request,
                       struct s7_range range)
{
    struct s7_request grown = *request;
    struct s7_item *last = &grown.items[grown.item_count - 1];
    if (joins(packer, &last->range, &range))
        last->range.bits = MAX(end_of(&last->range), end_of(&range)) - last->range.first_bit;
    else if (grown.item_count < S7_MAX_ITEMS)
        grown.items[grown.item_count++] =
            (struct s7_item){range, last->offset + data_size(&last->range)};
    else
        return false;
    if (!fits(packer, &grown))
        return false;
    *request = grown;
    return true;
}

static struct s7_request *last_request(const struct packer *packer)
{
    return &g_array_index(packer->requests, struct s7_request, packer->requests->len - 1);
}

static void add(const struct packer *packer, struct s7_range range, const struct point *point)
{
    if (packer->requests->len == packer->first_request ||
        !try_to_add(packer, last_request(packer), range)) {
        struct s7_request fresh = {
            .items = {{.range = range}}, .item_count = 1, .points = g_ptr_array_new()};
        g_array_append_val(packer->requests, fresh);
    }
    g_ptr_array_add(last_request(packer)->points, (void *)point);
}

static int compare_addresses(const void *a, const void *b)
{
    const struct s7_range *first = s7_address(*(const struct point *const *)a);
    const struct s7_range *second = s7_address(*(const struct point *const *)b);
    if (first->area != second->area)
        return (int)first->area - (int)second->area;
    if (first->block != second->block)
        return (int)first->block - (int)second->block;
    return (int)first->first_bit - (int)second->first_bit;
}

static GPtrArray *in_address_order(const GPtrArray *points, enum point_role role)
{
    GPtrArray *chosen = points_with_role(points, role);
    g_ptr_array_sort(chosen, compare_addresses);
    return chosen;
}

static struct s7_range whole_bytes(struct s7_range range)
{
    range.first_bit -= range.first_bit % 8;
    range.bits = MAX(range.bits, 8);
    return range;
}

/* Points do not overlap, so eight that lie in one byte fill it. */
static bool fills_its_byte(const GPtrArray *sorted, size_t index)
{
    const struct s7_range *own = s7_address(point_at(sorted, index));
    size_t bit = own->first_bit % 8;
    if (own->bits > 1 || index < bit || index - bit + 7 >= sorted->len)
        return false;
    const struct s7_range *lowest = s7_address(point_at(sorted, index - bit));
    const struct s7_range *highest = s7_address(point_at(sorted, index - bit + 7));
    return s7_same_memory(lowest, highest) && lowest->first_bit == own->first_bit - bit &&
           highest->first_bit == lowest->first_bit + 7;
}

static void plan(const struct packer *packer, const GPtrArray *points, enum point_role role)
{
    g_autoptr(GPtrArray) sorted = in_address_order(points, role);
    for (size_t i = 0; i < sorted->len; i++) {
        const struct point *point = point_at(sorted, i);
        bool goes_as_bytes = !packer->writes || fills_its_byte(sorted, i);
        add(packer, goes_as_bytes ? whole_bytes(*s7_address(point)) : *s7_address(point), point);
    }
}

void s7_plan_writes(GArray *requests, const GPtrArray *points, enum point_role role, unsigned pdu)
{
    plan(&(struct packer){requests, requests->len, pdu, .writes = true}, points, role);
}

void s7_plan_reads(GArray *requests, const GPtrArray *points, enum point_role role, unsigned pdu)
{
    plan(&(struct packer){requests, requests->len, pdu, .writes = false}, points, role);
}

size_t s7_item_of(const struct s7_request *request, const struct point *point)
{
    const struct s7_range *own = s7_address(point);
    size_t index = 0;
    while (!s7_same_memory(&request->items[index].range, own) ||
           end_of(&request->items[index].range) < end_of(own))
        index++;
    return index;
}

/* Counted in bits, from the start of the data. */
static unsigned position_of(const struct s7_request *request, const struct point *point)
{
    const struct s7_item *item = &request->items[s7_item_of(request, point)];
    return 8 * item->offset + s7_address(point)->first_bit - item->range.first_bit;
}

/* The most significant byte comes first. */
void s7_put(const struct s7_request *request, const struct point *point,
            const struct levels *levels, uint8_t *data)
{
    unsigned position = position_of(request, point);
    if (!point->is_numeric) {
        data[position / 8] &= (uint8_t) ~(1U << position % 8);
        data[position / 8] |= (uint8_t)(point_wire_level(point, levels) << position % 8);
        return;
    }
    uint32_t pattern = number_to_pattern(point_wire_number(point, levels), point->quantity.type);
    for (unsigned i = s7_address(point)->bits / 8; i-- > 0; pattern >>= 8)
        data[position / 8 + i] = (uint8_t)pattern;
}

uint32_t s7_get_pattern(const struct s7_request *request, const struct point *point,
                        const uint8_t *data)
{
    unsigned position = position_of(request, point);
    uint32_t pattern = 0;
    if (s7_address(point)->bits == 1)
        return data[position / 8] >> position % 8 & 1U;
    for (unsigned i = 0; i < s7_address(point)->bits / 8; i++)
        pattern = pattern << 8 | data[position / 8 + i];
    return pattern;
}

void s7_get(const struct s7_request *request, const struct point *point, const uint8_t *data,
            struct values *values)
{
    uint32_t pattern = s7_get_pattern(request, point, data);
    if (point->is_numeric)
        point_store_number(point, number_from_pattern(pattern, point->quantity.type), values);
    else
        point_store(point, pattern != 0, values);
}
