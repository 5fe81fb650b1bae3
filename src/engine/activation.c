/* Finding out where running commands are written. */
#include "engine/activation.h"

#include "base/stack.h"
#include "value/dict.h"
#include "value/list.h"

/* A script may be handed on through this many commands, and still be traced to its word. */
enum { MAX_ORIGIN_DISTANCE = 6 };

static Place find_origin(Interp *interp, Activation *activation, Value word);

Source *walk_source(Interp *interp, Walk *walk) {
    if (!walk->source) {
        Place origin =
            walk->script ? find_origin(interp, walk->head.outer, walk->script) : (Place){0};
        walk->source = source_new(walk->text, origin);
    }
    return walk->source;
}

static Place walk_place(Interp *interp, Walk *walk, const char *at) {
    return (Place){walk_source(interp, walk), (size_t)(at - walk->text.at)};
}

static const CodeSpan *running_span(const Run *run) {
    const CodeSpan *span = code_span_at(run->head.code, run->pc);
    while (span && span->kind != SPAN_COMMAND)
        span = code_parent_span(run->head.code, span);
    return span;
}

/* `at` is NULL if it is running none. */
static Text command_text(Activation *activation) {
    if (activation->code) {
        const CodeSpan *span = running_span((Run *)activation);
        return span ? span->text : (Text){0};
    }
    Walk *walk = (Walk *)activation;
    if (walk->command)
        return walk->command->text;
    if (walk->words.count == 0)
        return (Text){0};
    /* A list, whose text is made only now. */
    walk->text = value_text(walk->script, NULL);
    return walk->text;
}

static Place command_place(Interp *interp, Activation *activation) {
    if (activation->code)
        return span_place(running_span((Run *)activation));
    return walk_place(interp, (Walk *)activation, command_text(activation).at);
}

static bool has_command(Activation *activation) {
    if (activation->code)
        return running_span((Run *)activation);
    return ((Walk *)activation)->command || ((Walk *)activation)->words.count > 0;
}

static Activation *with_command(Activation *activation) {
    while (activation && !has_command(activation))
        activation = activation->outer;
    return activation;
}

Text engine_current_command(Interp *interp) {
    Activation *activation = with_command(interp->activation);
    return activation ? command_text(activation) : text_of("");
}

/* --- Origins --- */

static bool is_or_holds(Value literal, Value word) {
    const List *list = value_peek_list(literal);
    for (size_t i = 0; list && i < list->count; i++)
        if (list->at[i] == word)
            return true;
    return literal == word;
}

/* Where `word` is, given the place of a literal that is it or holds it. */
static Place place_in_literal(Place place, Value literal, Value word) {
    if (literal == word)
        return place;
    const List *list = value_peek_list(literal);
    Text whole = value_text(literal, NULL), rest = whole;
    ListElement element = {0};
    for (size_t i = 0; i == 0 || list->at[i - 1] != word; i++)
        if (list_text_next(NULL, &rest, &element) != TCL_OK || !element.text.at)
            return (Place){0};
    Source *within = source_new(whole, place);
    place = place_in_parent((Place){within, (size_t)(element.text.at - whole.at)});
    source_release(within);
    return place;
}

/* Of several words that are the same object, these two take the last, as a body would be. */
static Place origin_in_run(const Run *run, Value word) {
    const Code *code = run->head.code;
    const CodeSpan *span = running_span(run);
    for (size_t i = code->literal_count; span && i > 0; i--) {
        const Literal *literal = &code->literals[i - 1];
        if (&code->spans[literal->span] == span && is_or_holds(literal->value, word))
            return place_in_literal((Place){span->source, literal->offset}, literal->value, word);
    }
    return (Place){0};
}

static Place origin_in_walk(Interp *interp, Walk *walk, Value word) {
    const Node *node = walk->command ? walk->command->child : NULL;
    Place place = {0};
    for (size_t i = 0; node && i < walk->words.count && !(node->flags & WORD_EXPANDED); i++) {
        Value literal = walk->words.at[i];
        if ((node->flags & WORD_CONSTANT) && is_or_holds(literal, word))
            place = place_in_literal(walk_place(interp, walk, word_inside(node).at), literal, word);
        node = node->next;
    }
    return place;
}

/* As engine_origin(), looking from `activation` outwards. */
static Place find_origin(Interp *interp, Activation *activation, Value word) {
    Place place = {0};
    /* Finding one script's origin may mean finding that of the script around it, and so on. */
    if (value_is_immediate(word) || stack_is_low())
        return place;
    /* The shortest strings are shared, so further out, the same object would prove nothing. */
    int reach = value_text(word, NULL).length < 2 ? 1 : MAX_ORIGIN_DISTANCE;
    for (int i = 0; !place.source && i < reach; i++) {
        if (!activation && interp->visitor) {
            interp = interp->visitor;
            activation = interp->activation;
        }
        if (!activation)
            break;
        place = activation->code ? origin_in_run((Run *)activation, word)
                                 : origin_in_walk(interp, (Walk *)activation, word);
        activation = activation->outer;
    }
    return place;
}

Place engine_origin(Interp *interp, Value word) {
    return find_origin(interp, interp->activation, word);
}

/* --- info frame --- */

size_t activation_depth(Interp *interp) {
    size_t depth = 0;
    for (Activation *at = with_command(interp->activation); at; at = with_command(at->outer))
        depth++;
    return depth;
}

/* The call of a procedure whose frame this is, or NULL. */
static Run *owner_of_frame(Activation *from, const Frame *frame) {
    for (; from && frame->locals; from = from->outer)
        if (from->code && &((Run *)from)->own_frame == frame)
            return (Run *)from;
    return NULL;
}

/* The body of a running procedure within which the place lies, or NULL. */
static Source *enclosing_body(Activation *from, Place place) {
    for (; from; from = from->outer) {
        Procedure *procedure = from->code ? ((Run *)from)->procedure : NULL;
        if (procedure)
            return place_within(place, procedure->body).source == procedure->body ? procedure->body
                                                                                  : NULL;
    }
    return NULL;
}

static void describe_place(Activation *activation, Place place, Value dict) {
    Place outermost = place_within(place, NULL);
    Value file = source_normal_file(outermost.source);
    Source *body = file ? NULL : enclosing_body(activation, place);
    if (!file) {
        Source *own = activation->code ? activation->code->sources[0] : place.source;
        outermost = place_within(place, body ? body : own);
    }
    dict_put_named(dict, "type", value_new_string(file ? "source" : body ? "proc" : "eval"));
    dict_put_named(dict, "line", value_new_int(place_line(outermost)));
    if (file)
        dict_put_named(dict, "file", file);
}

/* The frame that was newest when the activation began, which under `uplevel` is not its own. */
static Frame *pushed_frame(Activation *activation) {
    for (;; activation = activation->outer) {
        bool is_coroutine_base = activation->code && activation->code->source_count == 0;
        if (!activation->outer || is_coroutine_base ||
            activation->frame->level > activation->outer->frame->level ||
            (activation->code && ((Run *)activation)->procedure))
            return activation->frame;
    }
}

static void describe_owner(const Run *owner, Value dict) {
    if (owner->invocation)
        owner->invocation->kind->describe(owner->invocation, dict);
    else if (owner->procedure->lambda_parameters)
        dict_put_named(dict, "lambda", owner->own_frame.words.at[1]);
    else if (owner->procedure->command)
        dict_put_named(dict, "proc", command_full_name(owner->procedure->command));
}

Value activation_describe(Interp *interp, size_t distance) {
    Activation *activation = with_command(interp->activation);
    for (; distance > 0; distance--)
        activation = with_command(activation->outer);
    Value dict = dict_new();
    describe_place(activation, command_place(interp, activation), dict);
    dict_put_named(dict, "cmd", value_new_text(command_text(activation)));

    Frame *frame = pushed_frame(activation);
    const Run *owner = owner_of_frame(activation, frame);
    if (owner)
        describe_owner(owner, dict);
    for (const Frame *at = interp->frame; at; at = at->caller)
        if (at == frame)
            dict_put_named(dict, "level", value_new_int(interp->frame->level - frame->level));
    return dict;
}
