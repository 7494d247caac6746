//! What the usual slips in a module are told, with `»` where.

use whet_driver::Compiler;

const HEADER: &str = "version='1.0' language='C#' expand-text='yes' xmlns:c='http://maxtoroq.github.io/XCST'";

/// Each case is the content of a template, and words that its one error must say.
fn check(cases: &[(&str, &str)]) {
    for &(content, words) in cases {
        let marked = format!(
            "<c:module {HEADER}><c:variable name='size' value='1'/>
            <c:template name='row'><c:param name='width' as='int'/></c:template>
            <c:template name='page'>{content}</c:template></c:module>"
        );
        let compilation = Compiler::default().add_source("a.xcst", marked.replace('»', "")).check();
        let errors: Vec<_> = compilation.diagnostics.iter().filter(|it| it.is_error()).collect();
        let [error] = errors[..] else { panic!("{content}: {errors:?}") };
        let said = format!("{} {:?} {:?}", error.message, error.help, error.notes);
        assert!(said.contains(words) && !said.contains("__"), "{content}: {said}");
        assert_eq!(error.span.map(|span| span.start as usize), marked.find('»'), "{content}");
    }
}

#[test]
fn malformed_xml() {
    check(&[
        ("<c:if test='1 »< 2'/>", "write `&lt;`"),
        ("<c:script>_ = 1 <» 2;</c:script>", "CDATA"),
        ("<c:if test='a »&& b'/>", "write `&amp;`"),
        ("»&nbsp;", "`&#160;`"),
        ("<p><br>»</p>", "`<br/>`"),
    ]);
}

#[test]
fn misspelt_and_misplaced() {
    check(&[
        ("<»c:foreach/>", "did you mean `for-each`?"),
        ("<»c:else/>", "use `choose`"),
        ("<»c:when test='true'/>", "in `choose` or `switch`"),
        ("<p/><»c:param name='a'/>", "out of order"),
        ("<c:value-of »vaule='1'/>", "did you mean `value`?"),
        ("<c:value-of »select='1'/>", "it takes `value`"),
        ("<»c:for-each select='a'/>", "it takes `name`, `in`"),
        ("<»c:call-template name='rows'/>", "did you mean `row`?"),
        ("<c:call-template name='row'><»c:with-param name='widht'/></c:call-template>", "did you mean `width`?"),
    ]);
}

#[test]
fn unfinished_csharp() {
    check(&[
        ("<c:if test='1 =»= '/>", "expected an expression after this"),
        ("<c:variable name='a' as='int' value='F(»é'/>", "expected `)` after this"),
        ("<c:script>int a = »1 </c:script><p/>", "expected `;` after this"),
        ("{1 »&lt;}", "expected an expression after this"),
    ]);
}

#[test]
fn csharp_errors_speak_of_xcst() {
    check(&[
        ("{»DateTime.Now}", "`<c:import-namespace ns='System'/>`"),
        ("{new int[0].»Sum()}", "`<c:import-namespace ns='System.Linq'/>`"),
        ("{»size + 1}", "give the global an `as`"),
        ("{size.»Length}", "give the global an `as`"),
        ("<style>p { »color: red}</style>", "c:expand-text='no'"),
        ("<c:for-each name='a' in='\"\"'><c:sort by='»a'/></c:for-each>", "`it => it.Name`"),
        ("<c:call-template name='row'><c:with-param name='width' value='»1.5'/></c:call-template>", "this is `double`"),
        ("<c:variable name='a' as='int[]'><»p/></c:variable>", "this is `XElement`"),
        ("<c:variable name='a' as='int[]'><»c:object value='\"\"'/></c:variable>", "the type that `as` asks for"),
    ]);
}
