/* What users must know before they read a tree. */
#ifndef KACS_TREE_CAVEATS_H
#define KACS_TREE_CAVEATS_H

#include "tree/tree.h"

void kacs_tree_warn(const kacs_tree *tree, kacs_context *context);

#endif
