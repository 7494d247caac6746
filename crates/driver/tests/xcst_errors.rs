//! Each error of XCST, with `»` where it is reported.

use whet_driver::Compiler;

const HEADER: &str = "version='1.0' language='C#' xmlns='http://maxtoroq.github.io/XCST'";

const LIBRARY: &str = "<variable name='fixed' visibility='final'/><mode name='open' visibility='public'/>
    <template name='shared' visibility='public'><param name='a'/></template>";

/// `declarations` are those of `a.xcst`, which can use the packages `Library` and `Partial`.
fn check(cases: &[(&str, &str)]) {
    for &(code, declarations) in cases {
        let marked = format!("<package name='A' {HEADER}>{declarations}</package>");
        let compilation = Compiler::default()
            .add_source("a.xcst", marked.replace('»', ""))
            .add_source("b.xcst", format!("<package name='Library' {HEADER}>{LIBRARY}</package>"))
            .add_source(
                "c.xcst",
                format!("<package name='Partial' {HEADER}><variable name='v' visibility='abstract'/></package>"),
            )
            .add_source("d.xcst", format!("<module {HEADER}/>"))
            .check();
        let found: Vec<_> = compilation
            .diagnostics
            .iter()
            .map(|it| (it.code.name(), it.span.map(|span| span.start as usize)))
            .collect();
        assert_eq!(found, [(code, marked.find('»'))], "{declarations}");
    }
}

#[test]
fn grammar() {
    check(&[
        ("WH0200", "<variable name='a'>»</wrong>"),
        ("WH0200", "<variable name='a'>»&external;</variable>"),
        ("WH0001", "<template name='t'><»try><finally/></try></template>"),
        ("XTSE0010", "<»variable name='a' value='1'>one</variable>"),
        ("XTSE0010", "<»variable name='a' value='1' visibility='abstract'/>"),
        ("XTSE0010", "<template name='t'><»break/></template>"),
        ("XTSE0020", "<variable »name='x:a'/>"),
        ("XTSE0080", "<»template name='Q{http://maxtoroq.github.io/XCST}t'/>"),
        ("XTSE0090", "<template name='t'><variable name='a' »visibility='private'/></template>"),
        ("XTSE0280", "<»template name='x:t'/>"),
        ("XTSE0010", "<template name='t'><element name='e'><»map-entry key='k'/></element></template>"),
        ("XTSE0280", "<template name='t' »extension-element-prefixes='x'><a xmlns=''/></template>"),
        ("XTSE0350", "<template name='t' expand-text='yes'>a »{b</template>"),
        ("XTSE0350", "<template name='t' expand-text='yes'>a »{ }</template>"),
        ("XTSE0370", "<template name='t' expand-text='yes'>a »}</template>"),
    ]);
}

#[test]
fn names() {
    check(&[
        ("XTDE1460", "<variable name='a'><»serialize format='none'/></variable>"),
        ("XTSE0165", "<»import href='missing.xcst'/>"),
        ("XTSE0210", "<»import href='a.xcst'/>"),
        ("XTSE0545", "<mode/><»mode/>"),
        ("XTSE0580", "<template name='t'><param name='a'/><»param name='a'/></template>"),
        ("XTSE0630", "<param name='a'/><»variable name='a'/>"),
        ("XTSE0650", "<template name='t'><»call-template name='u'/></template>"),
        ("XTSE0660", "<template name='t'/><»template name='t'/>"),
        (
            "XTSE0670",
            "<template name='t'><next-match><with-param name='a'/><»with-param name='a'/></next-match></template>",
        ),
        ("XTSE0680", "<template name='t'><call-template name='t'><»with-param name='a'/></call-template></template>"),
        ("XTSE0690", "<template name='t'><param name='a' required='yes'/><»call-template name='t'/></template>"),
        ("XTSE0710", "<»attribute-set name='s' use-attribute-sets='t'/>"),
        ("XTSE0720", "<»attribute-set name='s' use-attribute-sets='s'/>"),
        ("XTSE0770", "<function name='F'/><»function name='F'/>"),
        ("XTSE1560", "<output indent='yes'/><»output indent='no'/>"),
        ("XTSE3085", "<template name='t'><»apply-templates value='1' mode='m'/></template>"),
        ("XTSE3085", "<template name='t'><»apply-templates value='1' mode='#default'/></template>"),
    ]);
}

#[test]
fn packages() {
    check(&[
        ("XTSE3000", "<»use-package name='Missing'/>"),
        ("XTSE3005", "<»use-package name='A'/>"),
        ("XTSE3030", "<use-package name='Library'><»accept component='function' names='F'/></use-package>"),
        ("XTSE3050", "<use-package name='Library'/><»variable name='fixed'/>"),
        (
            "XTSE3055",
            "<use-package name='Partial'><override><variable name='v'/><»variable name='v'/></override></use-package>",
        ),
        ("XTSE3058", "<use-package name='Library'><override><»variable name='v'/></override></use-package>"),
        ("XTSE3060", "<use-package name='Library'><override><»variable name='fixed'/></override></use-package>"),
        ("XTSE3070", "<use-package name='Library'><override><»template name='shared'/></override></use-package>"),
        ("XTSE3080", "<»use-package name='Partial'/>"),
        (
            "XTSE3440",
            "<use-package name='Library'><override><»template match='1' mode='#all'/></override></use-package>",
        ),
    ]);
}

#[test]
fn csharp_errors_point_into_the_xml() {
    check(&[
        ("CS0103", "<variable name='a' value='1 &lt; 2 &amp;&amp; »missing'/>"),
        ("CS0103", "<template name='t'><script>\r\n<![CDATA[_ = 1 < »missing;]]></script></template>"),
        ("CS0103", "<template name='t' expand-text='yes'>&#10;{{ {»missing:F2}</template>"),
        (
            "CS0246",
            "<template name='t'><param name='a' tunnel='yes'/><variable name='b' as='»Missing'>x</variable></template>",
        ),
    ]);
}

#[test]
fn items_must_suit_their_as() {
    check(&[
        ("CS0452", "<template name='t' as='int'><»map/></template>"),
        ("CS0452", "<template name='t' as='int'><»array/></template>"),
        ("CS0452", "<template name='t' as='int'><»attribute name='a'/></template>"),
        ("CS0452", "<template name='t' as='int'><»namespace name='a'/></template>"),
        ("CS0452", "<template name='t' as='int'><»processing-instruction name='a'/></template>"),
        ("CS1503", "<template name='t' as='int[]'><»apply-templates value='1' separator=','/></template>"),
        ("CS1503", "<template name='t' as='int[]'><»for-each name='n' in='\"\"' separator=','/></template>"),
    ]);
}

#[test]
fn another_language_is_refused_before_its_names_are_judged() {
    let module = format!("<module {}><variable name='[a]'/></module>", HEADER.replace("C#", "VisualBasic"));
    assert_eq!(Compiler::default().add_source("a.xcst", module).check().diagnostics[0].code.name(), "WH0001");
}

#[test]
fn inclusions() {
    let cases = [
        ("XTSE0165", "href='missing.xml'"),
        ("XTSE0210", "href='a.xcst'"),
        ("XTSE0010", ""),
        ("XTSE0020", "href='d.xcst' parse='json'"),
        ("WH0001", "href='d.xcst' xpointer='a'"),
        ("WH0001", "href='d.xcst' parse='text' encoding='latin1'"),
        ("WH0001", "href='scheme://d.xcst'"),
    ];
    let include = |attributes| format!("<include xmlns='http://www.w3.org/2001/XInclude' {attributes}/>");
    for (code, attributes) in cases {
        check(&[(code, &format!("»{}", include(attributes)))]);
    }
    let text = include("href='d.xcst' parse='text'");
    check(&[("WH0002", &format!("<variable name='a'>{}»{text}</variable>", text.repeat(1000)))]);
}

#[test]
fn hostile_xml_is_refused() {
    let doubling: Vec<String> = (1..40).map(|n| format!("<!ENTITY e{n} '&e{0};&e{0};'>", n - 1)).collect();
    let expanding = format!("<!DOCTYPE a [<!ENTITY e0 'x'>{}]><a>&e39;</a>", doubling.concat());
    let external = "<!DOCTYPE a [<!ENTITY e SYSTEM 'Cargo.toml'>]><a>&e;</a>".to_owned();
    for (text, code) in [(expanding, "WH0200"), (external, "WH0200"), ("<a>".repeat(200_000), "WH0002")] {
        assert_eq!(Compiler::default().add_source("a.xcst", text).check().diagnostics[0].code.name(), code);
    }
}
