/* From a caller's options to the settings of a search. */
#include "match/search.h"

kacs_status kacs_search_params_of(const kacs_options *options, kacs_alphabet alphabet,
                                  kacs_search_params *params, kacs_error *error)
{
    *params =
        (kacs_search_params){options->errors, options->model, options->strand, options->method};
    if (alphabet != KACS_ALPHABET_DNA && options->strand == KACS_STRAND_BOTH && !options->translate)
        return kacs_fail(error, KACS_ERROR_ARGUMENT,
                         "the input is protein, which has only the forward strand");
    return KACS_OK;
}

bool kacs_settings_of(const kacs_search_params *params, kacs_alphabet alphabet,
                      kacs_settings *settings, kacs_context *context)
{
    *settings = (kacs_settings){
        .costs = &kacs_default_costs,
        .errors = params->errors,
        .edit = params->model == KACS_MODEL_EDIT && params->errors > 0,
        .both_strands = alphabet == KACS_ALPHABET_DNA && params->strand != KACS_STRAND_FORWARD,
        .greedy = params->method == KACS_METHOD_GREEDY,
        .route = params->method == KACS_METHOD_AUTO ? KACS_ROUTE_CHEAPEST : KACS_ROUTE_TRIE,
        .threads = context->threads};
    kacs_error error;
    return kacs_context_check(context, kacs_kernel_select(&settings->kernel, &error), &error);
}
