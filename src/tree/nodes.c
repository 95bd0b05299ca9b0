/* What a caller gets from a tree: its nodes, or its text as Newick. */
#include "core/writer.h"
#include "tree/tree.h"

#include <math.h>

static const kacs_node *node_of(const kacs_tree *tree, int64_t node)
{
    static const kacs_node none = {.length = NAN,
                                   .parent = KACS_NO_NODE,
                                   .support = KACS_NO_SUPPORT,
                                   .first_child = KACS_NO_NODE,
                                   .next_sibling = KACS_NO_NODE};
    return node >= 0 && node < tree->phylogeny.count ? &tree->phylogeny.nodes[node] : &none;
}

int64_t kacs_tree_nodes(const kacs_tree *tree)
{
    return tree->phylogeny.count;
}

int64_t kacs_tree_leaves(const kacs_tree *tree)
{
    return tree->phylogeny.leaves;
}

int64_t kacs_tree_root(const kacs_tree *tree)
{
    return tree->phylogeny.order[0];
}

bool kacs_tree_is_rooted(const kacs_tree *tree)
{
    return tree->rooted;
}

int64_t kacs_tree_parent(const kacs_tree *tree, int64_t node)
{
    return node_of(tree, node)->parent;
}

int64_t kacs_tree_first_child(const kacs_tree *tree, int64_t node)
{
    return node_of(tree, node)->first_child;
}

int64_t kacs_tree_next_sibling(const kacs_tree *tree, int64_t node)
{
    return node_of(tree, node)->next_sibling;
}

const char *kacs_tree_name(const kacs_tree *tree, int64_t node)
{
    return node >= 0 ? kacs_matrix_name(tree->matrix, (size_t)node) : NULL;
}

double kacs_tree_length(const kacs_tree *tree, int64_t node)
{
    return node_of(tree, node)->length;
}

int kacs_tree_support(const kacs_tree *tree, int64_t node)
{
    return node_of(tree, node)->support;
}

/* A tree as Newick, on one line. Supports are the labels of inner nodes. */

/* An underscore needs quotes too, since many readers take a bare one for a blank. */
static void put_quoted(kacs_writer *writer, const char *name)
{
    static const char plain[] = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789.-";
    const char *quote = name[strspn(name, plain)] ? "'" : "";
    kacs_put_text(writer, quote);
    for (; *name; name++) {
        if (*name == '\'')
            kacs_put_char(writer, '\'');
        kacs_put_char(writer, *name);
    }
    kacs_put_text(writer, quote);
}

/* Ends the branch of a leaf, and those of the clades that end with it. */
static void close_clades(kacs_writer *writer, const kacs_node *nodes, const kacs_node *node)
{
    for (; node->parent != KACS_NO_NODE; node = &nodes[node->parent]) {
        if (node->support != KACS_NO_SUPPORT)
            kacs_put_number(writer, (uint64_t)node->support);
        kacs_put_format(writer, ":%.10f%c", node->length,
                        node->next_sibling == KACS_NO_NODE ? ')' : ',');
        if (node->next_sibling != KACS_NO_NODE)
            return;
    }
    kacs_put_text(writer, ";\n");
}

kacs_status kacs_tree_write(const kacs_tree *tree, const kacs_options *options, FILE *stream,
                            kacs_error *error)
{
    kacs_context context;
    kacs_status status = kacs_context_start(&context, &options, error);
    if (status != KACS_OK)
        return status;
    kacs_names names;
    const kacs_format format = options->quote_names ? KACS_FORMAT_SQUARE : KACS_FORMAT_NEWICK;
    if (!kacs_names_format(&names, kacs_matrix_names(tree->matrix), format, &context))
        return kacs_fail_memory(error);

    const kacs_phylogeny *phylogeny = &tree->phylogeny;
    kacs_writer writer;
    kacs_writer_open(&writer, stream);
    for (const int *node = phylogeny->order; node < phylogeny->order + phylogeny->count; node++) {
        if (*node >= phylogeny->leaves) {
            kacs_put_char(&writer, '(');
            continue;
        }
        (options->quote_names ? put_quoted : kacs_put_text)(&writer, names.items[*node]);
        close_clades(&writer, phylogeny->nodes, &phylogeny->nodes[*node]);
    }
    kacs_names_free(&names);
    return kacs_writer_close(&writer, error);
}
