#include "commands/pkgconfig.h"

#include "runtime/builtin.h"
#include "value/dict.h"
#include "value/keyword.h"
#include "value/list.h"

const char *const pkgconfig_words[] = {"get", "list", NULL};

Status pkgconfig_answer(Interp *interp, Args args, void *settings) {
    const Dict *dict = value_peek_dict(settings);
    int subcommand;
    if (args.count < 2 || args.count > 3)
        return interp_wrong_args(interp, args, 1, "subcommand ?arg?");
    TRY(keyword_find(interp, args.at[1], pkgconfig_words, "subcommand", &subcommand));
    bool is_get = subcommand == 0;
    if (is_get != (args.count == 3))
        return interp_wrong_args(interp, args, 2, is_get ? "key" : "");
    if (is_get && !dict_find(dict, args.at[2]))
        return interp_fail_about(interp, "TCL LOOKUP CONFIG", CSTRING(args.at[2]), "key not known");
    if (is_get)
        return interp_return(interp, dict_find(dict, args.at[2]));
    Value keys = list_new_empty();
    TABLE_FOR_EACH (entry, &dict->table)
        list_push(keys, entry->key);
    return interp_return(interp, keys);
}
