//! Codes for XCST, which takes XSLT's where it can.

codes! {
    WH0200 Error "a module is not well-formed XML";
    XTDE1460 Error "no output definition has the name";
    XTSE0010 Error "an element is misplaced, or has the wrong attributes or content";
    XTSE0020 Error "the value of an attribute is not one that it takes";
    XTSE0080 Error "a declaration has a name in the namespace of XCST";
    XTSE0090 Error "an element has an attribute that it does not take";
    XTSE0165 Error "a file that a module needs cannot be read, or is not a module";
    XTSE0210 Error "a module imports or includes itself";
    XTSE0280 Error "a prefix is not declared";
    XTSE0350 Error "a `{` in a value template is not closed, or opens no expression";
    XTSE0370 Error "a `}` in a value template is not doubled";
    XTSE0545 Error "a module declares a mode twice";
    XTSE0580 Error "two parameters have the same name";
    XTSE0630 Error "two globals of one module have the same name";
    XTSE0650 Error "the called template does not exist";
    XTSE0660 Error "two templates of one module have the same name";
    XTSE0670 Error "a call passes a parameter twice";
    XTSE0680 Error "a call passes a parameter that the template lacks";
    XTSE0690 Error "a call omits a required parameter";
    XTSE0710 Error "the used attribute set does not exist";
    XTSE0720 Error "an attribute set uses itself";
    XTSE0770 Error "two functions, types or attribute sets of one module have the same name";
    XTSE1560 Error "two output definitions of one module have the same name";
    XTSE3000 Error "the used package cannot be found";
    XTSE3005 Error "a package uses itself";
    XTSE3030 Error "an accepted name matches no public component";
    XTSE3050 Error "a package has two components of one name, or uses a package twice";
    XTSE3055 Error "a module overrides a component twice";
    XTSE3058 Error "an override matches no public component";
    XTSE3060 Error "the overridden component is final";
    XTSE3070 Error "an overriding template has incompatible parameters";
    XTSE3080 Error "an abstract component is not overridden";
    XTSE3085 Error "the applied mode does not exist";
    XTSE3440 Error "an overriding rule does not name exactly one mode";
}
