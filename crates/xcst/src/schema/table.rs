//! The attributes and the children of each element of XCST.

/// What an attribute's value must look like.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Value {
    Any,
    /// An expression, a pattern or a type, which the C# parser judges.
    CSharp,
    Identifier,
    Boolean,
    Integer,
    Decimal,
    NcName,
    QName,
    /// A `QName`, or `Q{namespace}local`.
    ExpandedName,
    ExpandedNames,
    /// An `ExpandedName`, or one of these.
    NameOr(&'static [&'static str]),
    Token,
    OneOf(&'static [&'static str]),
    /// A value template that, if it has no braces, is of this kind.
    Template(&'static Value),
}

/// What may stand inside an element.
#[derive(Clone, Copy)]
pub(super) enum Content {
    Empty,
    Text,
    Sequence,
    /// A sequence constructor, unless there is a `value` attribute.
    ValueOrSequence,
    /// Any number of this element, then a sequence constructor.
    SequenceAfter(&'static str),
    /// A sequence constructor or a `value`, then handlers.
    Try,
    Only(&'static [&'static str]),
    Declarations,
}

type Attributes = &'static [(&'static str, Value)];

pub(super) struct Rule {
    pub(super) required: Attributes,
    pub(super) optional: &'static [Attributes],
    pub(super) content: Content,
}

use Content::{Declarations, Empty, Only, Sequence, SequenceAfter, Text, ValueOrSequence};
use Value::{Any, Boolean, CSharp, Decimal, ExpandedName, ExpandedNames, Identifier, Integer, NameOr, NcName};
use Value::{OneOf, QName, Template, Token};

pub(super) const DECLARATIONS: &[&str] = &[
    "attribute-set",
    "function",
    "import",
    "import-namespace",
    "mode",
    "output",
    "param",
    "template",
    "type",
    "use-package",
    "validation",
    "variable",
];

pub(super) const INSTRUCTIONS: &[&str] = &[
    "apply-templates",
    "array",
    "assert",
    "attribute",
    "break",
    "call-template",
    "choose",
    "comment",
    "continue",
    "copy-of",
    "delegate",
    "document",
    "element",
    "fallback",
    "for-each",
    "for-each-group",
    "if",
    "invoke-delegate",
    "invoke-package",
    "map",
    "map-entry",
    "message",
    "namespace",
    "next-match",
    "next-template",
    "object",
    "on-empty",
    "processing-instruction",
    "result-document",
    "return",
    "script",
    "serialize",
    "set",
    "switch",
    "text",
    "try",
    "value-of",
    "variable",
    "void",
    "while",
];

pub(super) const STANDARD: Attributes = &[
    ("expand-text", Boolean),
    ("extension-element-prefixes", Any),
    ("transform-text", OneOf(&["none", "normalize-space", "trim"])),
];

/// The parameters of serialization, other than the version.
pub(crate) const SERIALIZATION: Attributes = &[
    ("method", OneOf(&["xml", "html", "text"])),
    ("byte-order-mark", Boolean),
    ("cdata-section-elements", ExpandedNames),
    ("doctype-public", Any),
    ("doctype-system", Any),
    ("encoding", Any),
    ("escape-uri-attributes", Boolean),
    ("indent", Boolean),
    ("indent-spaces", Integer),
    ("item-separator", Any),
    ("media-type", Any),
    ("omit-xml-declaration", Boolean),
    ("standalone", OneOf(&["yes", "no", "true", "false", "1", "0", "omit"])),
    ("skip-character-check", Boolean),
];

const VISIBILITY: Attributes = &[("visibility", OneOf(&["public", "private", "final", "abstract", "hidden"]))];
const PLAIN_VISIBILITY: Attributes = &[("visibility", OneOf(&["public", "private", "final"]))];
const VALUE: Attributes = &[("value", CSharp)];
const AS: Attributes = &[("as", CSharp)];
const NAMED: Attributes = &[("name", Identifier)];
const TEST: Attributes = &[("test", CSharp)];
const LOOP: Attributes = &[("name", Identifier), ("in", CSharp)];
const SEPARATOR: Attributes = &[("separator", Template(&Any))];
const NAMESPACE: Attributes = &[("namespace", Template(&Any))];
const ATTRIBUTE_SETS: Attributes = &[("use-attribute-sets", ExpandedNames)];
const WITH_PARAMS: Attributes = &[("with-params", CSharp)];
const TUNNEL_PARAMS: Attributes = &[("tunnel-params", CSharp)];
const UNESCAPED: Attributes = &[("disable-output-escaping", Boolean)];
const ROOT: Attributes = &[("version", Decimal), ("language", Token)];
const DEFAULT_MODE: Attributes = &[("default-mode", ExpandedName)];
const FORMAT: Attributes = &[("format", Template(&ExpandedName)), ("output-version", Template(&Token))];
const TYPE_OR_MEMBER: Attributes = &[("allow-empty-string", Boolean), ("text-member", Identifier)];
const VALIDATION_RESOURCE: Attributes = &[("validation-resource-type", CSharp)];
const MESSAGES: Attributes = &[
    ("required-message", Any),
    ("min-length-message", Any),
    ("max-length-message", Any),
    ("pattern-message", Any),
    ("range-message", Any),
    ("equal-to-message", Any),
];
const DATA_TYPES: &[&str] = &[
    "CreditCard",
    "Currency",
    "Date",
    "DateTime",
    "Duration",
    "EmailAddress",
    "Html",
    "ImageUrl",
    "MultilineText",
    "Password",
    "PhoneNumber",
    "PostalCode",
    "Text",
    "Time",
    "Upload",
    "Url",
];
const MEMBER: Attributes = &[
    ("expression", CSharp),
    ("auto-initialize", Boolean),
    ("serialize", Boolean),
    ("display", OneOf(&["view-only", "edit-only", "hidden", "yes", "no", "true", "false", "1", "0"])),
    ("display-name", Any),
    ("description", Any),
    ("short-name", Any),
    ("edit-hint", Any),
    ("order", Integer),
    ("group", Any),
    ("format", Any),
    ("apply-format-in-edit-mode", Boolean),
    ("null-text", Any),
    ("data-type", OneOf(DATA_TYPES)),
    ("template", Any),
    ("required", Boolean),
    ("max-length", Integer),
    ("min-length", Integer),
    ("pattern", Any),
    ("min", Any),
    ("max", Any),
    ("equal-to", Identifier),
];
const INVOKE_PACKAGE: Attributes = &[
    ("package-params", CSharp),
    ("initial-template", Template(&ExpandedName)),
    ("initial-mode", Template(&ExpandedName)),
    ("initial-match-selection", CSharp),
    ("template-params", CSharp),
    ("tunnel-passthru", Template(&Boolean)),
    ("base-output-uri", Template(&Any)),
    ("base-uri", Template(&Any)),
];
const NO_MATCH: &[&str] = &["deep-copy", "shallow-copy", "deep-skip", "shallow-skip", "text-only-copy", "fail"];
const COMPONENTS: &[&str] = &["attribute-set", "function", "mode", "template", "type", "variable"];

/// The elements that are neither declarations nor instructions.
const OTHERS: &[&str] = &[
    "accept",
    "catch",
    "finally",
    "member",
    "meta",
    "module",
    "otherwise",
    "override",
    "package",
    "sort",
    "when",
    "with-param",
];

pub(super) fn kinds() -> impl Iterator<Item = &'static str> {
    [DECLARATIONS, INSTRUCTIONS, OTHERS].into_iter().flatten().copied()
}

/// The elements that name `kind` as a child of theirs; none for an instruction, which may stand in many.
pub(super) fn parents_of(kind: &str) -> Vec<&'static str> {
    let holds = |content| match content {
        Only(kinds) => kinds.contains(&kind),
        SequenceAfter(first) => first == kind,
        Content::Try => matches!(kind, "catch" | "finally"),
        Declarations => DECLARATIONS.contains(&kind),
        Empty | Text | Sequence | ValueOrSequence => false,
    };
    kinds().filter(|parent| !INSTRUCTIONS.contains(&kind) && rule(parent).is_some_and(|it| holds(it.content))).collect()
}

pub(super) fn rule(kind: &str) -> Option<Rule> {
    let (required, optional, content) = declaration(kind).or_else(|| instruction(kind))?;
    Some(Rule { required, optional, content })
}

fn declaration(kind: &str) -> Option<(Attributes, &'static [Attributes], Content)> {
    Some(match kind {
        "module" => (ROOT, &[DEFAULT_MODE], Declarations),
        "package" => {
            (ROOT, &[DEFAULT_MODE, &[("name", CSharp), ("visibility", OneOf(&["internal", "public"]))]], Declarations)
        }
        "import" => (&[("href", Token)], &[], Empty),
        "import-namespace" => (&[("ns", CSharp)], &[&[("alias", Identifier)]], Empty),
        "use-package" => (&[("name", CSharp)], &[], Only(&["accept", "override"])),
        "accept" => (&[("component", OneOf(COMPONENTS)), ("names", Any)], &[], Empty),
        "override" => (&[], &[], Only(&["template", "function", "variable", "param", "attribute-set"])),
        "template" => (
            &[],
            &[&[("name", ExpandedName), ("match", CSharp), ("mode", Any)], AS, VISIBILITY],
            SequenceAfter("param"),
        ),
        "function" => (NAMED, &[AS, VISIBILITY], SequenceAfter("param")),
        "param" => (NAMED, &[VALUE, AS, &[("required", Boolean), ("tunnel", Boolean)]], ValueOrSequence),
        "variable" => (NAMED, &[VALUE, AS, VISIBILITY], ValueOrSequence),
        "attribute-set" => (&[("name", ExpandedName)], &[ATTRIBUTE_SETS, VISIBILITY], Only(&["attribute"])),
        "mode" => (&[], &[&[("name", ExpandedName), ("on-no-match", OneOf(NO_MATCH))], PLAIN_VISIBILITY], Empty),
        "output" => (&[], &[&[("name", ExpandedName), ("version", Token)], SERIALIZATION], Empty),
        "validation" => (&[], &[MESSAGES, VALIDATION_RESOURCE], Empty),
        "type" => (
            NAMED,
            &[PLAIN_VISIBILITY, TYPE_OR_MEMBER, VALIDATION_RESOURCE, &[("resource-type", CSharp)]],
            Only(&["meta", "member"]),
        ),
        "member" => (NAMED, &[AS, VALUE, MEMBER, UNESCAPED, TYPE_OR_MEMBER, MESSAGES], Only(&["meta", "member"])),
        "meta" => (&[("type", CSharp)], &[&[("args", CSharp)]], Empty),
        _ => return None,
    })
}

fn instruction(kind: &str) -> Option<(Attributes, &'static [Attributes], Content)> {
    const CALL: Content = Only(&["with-param"]);
    Some(match kind {
        "apply-templates" => {
            (VALUE, &[&[("mode", NameOr(&["#current", "#default"]))], WITH_PARAMS, TUNNEL_PARAMS, SEPARATOR], CALL)
        }
        "array" | "document" | "fallback" | "map" => (&[], &[], Sequence),
        "assert" | "when" => (TEST, &[VALUE], ValueOrSequence),
        "attribute" => (&[("name", Template(&QName))], &[VALUE, NAMESPACE, SEPARATOR], ValueOrSequence),
        "break" | "continue" => (&[], &[], Empty),
        "call-template" => (&[("name", ExpandedName)], &[TUNNEL_PARAMS], CALL),
        "catch" => (&[], &[VALUE, &[("exception", CSharp), ("when", CSharp)]], ValueOrSequence),
        "choose" => (&[], &[], Only(&["when", "otherwise"])),
        "comment" | "finally" | "on-empty" | "otherwise" | "return" | "void" => (&[], &[VALUE], ValueOrSequence),
        "copy-of" => (VALUE, &[], Empty),
        "delegate" => (&[], &[AS], SequenceAfter("param")),
        "element" => (&[("name", Template(&QName))], &[NAMESPACE, ATTRIBUTE_SETS], Sequence),
        "for-each" => (LOOP, &[SEPARATOR], SequenceAfter("sort")),
        "for-each-group" => {
            (LOOP, &[&[("group-by", CSharp), ("group-size", Template(&Integer))]], SequenceAfter("sort"))
        }
        "if" | "while" => (TEST, &[], Sequence),
        "invoke-delegate" => (&[("delegate", CSharp)], &[WITH_PARAMS, TUNNEL_PARAMS], CALL),
        "invoke-package" => (&[("package", CSharp)], &[INVOKE_PACKAGE, TUNNEL_PARAMS], Empty),
        "map-entry" => (&[("key", CSharp)], &[VALUE], ValueOrSequence),
        "message" => (
            &[],
            &[
                VALUE,
                &[("terminate", Template(&Boolean)), ("error-code", Template(&ExpandedName)), ("error-data", CSharp)],
            ],
            ValueOrSequence,
        ),
        "namespace" | "processing-instruction" => (&[("name", Template(&NcName))], &[VALUE], ValueOrSequence),
        "next-match" => (&[], &[WITH_PARAMS, TUNNEL_PARAMS], CALL),
        "next-template" => (&[], &[TUNNEL_PARAMS], CALL),
        "object" => (&[], &[VALUE], Text),
        "result-document" => (&[], &[&[("href", Template(&Any)), ("output", CSharp)], FORMAT, SERIALIZATION], Sequence),
        "script" => (&[], &[&[("src", Token)]], Text),
        "serialize" => (&[], &[FORMAT, SERIALIZATION], Sequence),
        "set" => (&[("ref", CSharp)], &[VALUE, AS], ValueOrSequence),
        "sort" => (&[], &[&[("by", CSharp), ("order", Template(&OneOf(&["ascending", "descending"])))]], Empty),
        "switch" => (VALUE, &[], Only(&["when", "otherwise"])),
        "text" => (&[], &[UNESCAPED], Text),
        "try" => (&[], &[VALUE, &[("rollback-output", Boolean)]], Content::Try),
        "value-of" => (&[], &[VALUE, UNESCAPED, SEPARATOR], ValueOrSequence),
        "with-param" => (NAMED, &[VALUE, AS, &[("tunnel", Boolean)]], ValueOrSequence),
        _ => return None,
    })
}
