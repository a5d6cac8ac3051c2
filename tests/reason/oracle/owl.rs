//! The rules of `owl-rl` and `owl-rl+`, under the names of W3C's *OWL 2 Profiles*, section 4.3.
//!
//! Random ontologies are made from these bodies, and a variable's name says what to put there:
//! `?c ?d ?e ?g` are classes, `?f` is a class or a datatype, `?p ?q` are properties, `?x ?y` are
//! individuals, `?u ?v` are individuals or literals, and `?n` is the node of an axiom.

const EQUALITY: &str = "
    eq-ref   | ?x ?p ?v => ?x = ?x . ?p = ?p . ?v = ?v ;
    eq-sym   | ?x = ?y => ?y = ?x ;
    eq-trans | ?x = ?y . ?y = ?v => ?x = ?v ;
    eq-rep-s | ?x = ?y . ?x ?p ?v => ?y ?p ?v ;
    eq-rep-p | ?p = ?q . ?x ?p ?v => ?x ?q ?v ;
    eq-rep-o | ?c = ?d . ?x ?p ?c => ?x ?p ?d ;
    eq-diff1 | ?x = ?y . ?x differentFrom ?y => false ;
    eq-diff2 | ?n a AllDifferent . ?n members ?list . ?x = ?y SOME ?x ?y => false ;
    eq-diff3 | ?n a AllDifferent . ?n distinctMembers ?list . ?x = ?y SOME ?x ?y => false ;";

const PROPERTIES: &str = "
    prp-ap   | => rdfs:label a AnnotationProperty . rdfs:comment a AnnotationProperty .
                  rdfs:seeAlso a AnnotationProperty . rdfs:isDefinedBy a AnnotationProperty .
                  deprecated a AnnotationProperty . versionInfo a AnnotationProperty .
                  priorVersion a AnnotationProperty . incompatibleWith a AnnotationProperty .
                  backwardCompatibleWith a AnnotationProperty ;
    prp-dom  | ?p dom ?c . ?x ?p ?v => ?x a ?c ;
    prp-rng  | ?p range ?f . ?x ?p ?v => ?v a ?f ;
    prp-fp   | ?p a FunctionalProperty . ?x ?p ?u . ?x ?p ?v => ?u = ?v ;
    prp-ifp  | ?p a InverseFunctionalProperty . ?x ?p ?v . ?y ?p ?v => ?x = ?y ;
    prp-irp  | ?p a IrreflexiveProperty . ?x ?p ?x => false ;
    prp-symp | ?p a SymmetricProperty . ?x ?p ?v => ?v ?p ?x ;
    prp-asyp | ?p a AsymmetricProperty . ?x ?p ?y . ?y ?p ?x => false ;
    prp-trp  | ?p a TransitiveProperty . ?x ?p ?y . ?y ?p ?v => ?x ?p ?v ;
    prp-spo1 | ?p sp ?q . ?x ?p ?v => ?x ?q ?v ;
    prp-spo2 | ?p propertyChainAxiom ?list PATH => ?x ?p ?y ;
    prp-eqp1 | ?p equivalentProperty ?q . ?x ?p ?v => ?x ?q ?v ;
    prp-eqp2 | ?p equivalentProperty ?q . ?x ?q ?v => ?x ?p ?v ;
    prp-pdw  | ?p propertyDisjointWith ?q . ?x ?p ?v . ?x ?q ?v => false ;
    prp-adp  | ?n a AllDisjointProperties . ?n members ?list . ?x ?p ?v . ?x ?q ?v SOME ?p ?q
               => false ;
    prp-inv1 | ?p inverseOf ?q . ?x ?p ?v => ?v ?q ?x ;
    prp-inv2 | ?p inverseOf ?q . ?x ?q ?v => ?v ?p ?x ;
    prp-key  | ?c hasKey ?list . ?x a ?c . ?y a ?c EACH ?p ?x ?p ?v . ?y ?p ?v => ?x = ?y ;
    prp-npa1 | ?n sourceIndividual ?x . ?n assertionProperty ?p . ?n targetIndividual ?y . ?x ?p ?y
               => false ;
    prp-npa2 | ?n sourceIndividual ?x . ?n assertionProperty ?p . ?n targetValue ?v . ?x ?p ?v
               => false ;";

const CLASSES: &str = "
    cls-thing    | => Thing a Class ;
    cls-nothing1 | => Nothing a Class ;
    cls-nothing2 | ?x a Nothing => false ;
    cls-int1 | ?c intersectionOf ?list EACH ?d ?x a ?d => ?x a ?c ;
    cls-int2 | ?c intersectionOf ?list . ?x a ?c SOME ?d => ?x a ?d ;
    cls-uni  | ?c unionOf ?list . ?x a ?d SOME ?d => ?x a ?c ;
    cls-com  | ?c complementOf ?d . ?x a ?c . ?x a ?d => false ;
    cls-svf1 | ?c someValuesFrom ?f . ?c on ?p . ?x ?p ?v . ?v a ?f => ?x a ?c ;
    cls-svf2 | ?c someValuesFrom Thing . ?c on ?p . ?x ?p ?v => ?x a ?c ;
    cls-avf  | ?c allValuesFrom ?f . ?c on ?p . ?x a ?c . ?x ?p ?v => ?v a ?f ;
    cls-hv1  | ?c hasValue ?v . ?c on ?p . ?x a ?c => ?x ?p ?v ;
    cls-hv2  | ?c hasValue ?v . ?c on ?p . ?x ?p ?v => ?x a ?c ;
    cls-oo   | ?c oneOf ?list SOME ?v => ?v a ?c ;
    cax-sco  | ?c sc ?d . ?x a ?c => ?x a ?d ;
    cax-eqc1 | ?c equivalentClass ?d . ?x a ?c => ?x a ?d ;
    cax-eqc2 | ?c equivalentClass ?d . ?x a ?d => ?x a ?c ;
    cax-dw   | ?c disjointWith ?d . ?x a ?c . ?x a ?d => false ;
    cax-adc  | ?n a AllDisjointClasses . ?n members ?list . ?x a ?c . ?x a ?d SOME ?c ?d
               => false ;";

const SCHEMA: &str = "
    scm-cls  | ?c a Class => ?c sc ?c . ?c equivalentClass ?c . ?c sc Thing . Nothing sc ?c ;
    scm-sco  | ?c sc ?d . ?d sc ?e => ?c sc ?e ;
    scm-eqc1 | ?c equivalentClass ?d => ?c sc ?d . ?d sc ?c ;
    scm-eqc2 | ?c sc ?d . ?d sc ?c => ?c equivalentClass ?d ;
    scm-op   | ?p a ObjectProperty => ?p sp ?p . ?p equivalentProperty ?p ;
    scm-dp   | ?p a DatatypeProperty => ?p sp ?p . ?p equivalentProperty ?p ;
    scm-spo  | ?p sp ?q . ?q sp ?q2 => ?p sp ?q2 ;
    scm-eqp1 | ?p equivalentProperty ?q => ?p sp ?q . ?q sp ?p ;
    scm-eqp2 | ?p sp ?q . ?q sp ?p => ?p equivalentProperty ?q ;
    scm-dom1 | ?p dom ?c . ?c sc ?d => ?p dom ?d ;
    scm-dom2 | ?q dom ?c . ?p sp ?q => ?p dom ?c ;
    scm-rng1 | ?p range ?c . ?c sc ?d => ?p range ?d ;
    scm-rng2 | ?q range ?f . ?p sp ?q => ?p range ?f ;
    scm-hv   | ?c hasValue ?v . ?c on ?p . ?d hasValue ?v . ?d on ?q . ?p sp ?q => ?c sc ?d ;
    scm-svf1 | ?c someValuesFrom ?e . ?c on ?p . ?d someValuesFrom ?g . ?d on ?p . ?e sc ?g
               => ?c sc ?d ;
    scm-svf2 | ?c someValuesFrom ?f . ?c on ?p . ?d someValuesFrom ?f . ?d on ?q . ?p sp ?q
               => ?c sc ?d ;
    scm-avf1 | ?c allValuesFrom ?e . ?c on ?p . ?d allValuesFrom ?g . ?d on ?p . ?e sc ?g
               => ?c sc ?d ;
    scm-avf2 | ?c allValuesFrom ?f . ?c on ?p . ?d allValuesFrom ?f . ?d on ?q . ?p sp ?q
               => ?d sc ?c ;
    scm-int  | ?c intersectionOf ?list SOME ?d => ?c sc ?d ;
    scm-uni  | ?c unionOf ?list SOME ?d => ?d sc ?c ;";

/// A proof may give either name to either direction of `owl:hasSelf`.
const ADDITIONS: &str = "
    min-one          | ?c minCardinality 1 . ?c on ?p . ?x ?p ?v => ?x a ?c ;
    min-one          | ?c minQualifiedCardinality 1 . ?c on ?p . ?c onClass ?f . ?x ?p ?v . ?v a ?f
                       => ?x a ?c ;
    has-self is-self | ?c hasSelf true . ?c on ?p . ?x a ?c => ?x ?p ?x ;
    is-self has-self | ?c hasSelf true . ?c on ?p . ?x ?p ?x => ?x a ?c ;
    disjoint-union   | ?c disjointUnionOf ?list SOME ?d => ?d sc ?c ;
    disjoint-union   | ?c disjointUnionOf ?list . ?x a ?d . ?x a ?e SOME ?d ?e => false ;
    named-thing      | ?x a NamedIndividual => ?x a Thing ;
    key-thing        | Thing hasKey ?list . ?x ?p ?v SOME ?p => ?x a Thing ;
    reflexive        | ?p a ReflexiveProperty . ?x a Thing => ?x ?p ?x ;
    bottom           | ?x bottomObjectProperty ?y => false ;
    bottom           | ?x bottomDataProperty ?v => false ;";

/// The six rules for an upper bound. Their names start with `stem`, and the bound is the value of
/// the property `plain` or `qualified`.
fn upper_bounds(stem: &str, plain: &str, qualified: &str) -> String {
    let one = "?c on ?p . ?x a ?c . ?x ?p ?v";
    let two = "?c on ?p . ?x a ?c . ?x ?p ?u . ?x ?p ?v";
    let mut table = format!(
        "{stem}c1 | ?c {plain} 0 . {one} => false ;
         {stem}c2 | ?c {plain} 1 . {two} => ?u = ?v ;"
    );
    for of in ["onClass", "onDataRange"] {
        table += &format!(
            "{stem}qc1 | ?c {qualified} 0 . ?c {of} ?f . {one} . ?v a ?f => false ;
             {stem}qc2 | ?c {qualified} 0 . ?c {of} Thing . {one} => false ;
             {stem}qc3 | ?c {qualified} 1 . ?c {of} ?f . {two} . ?u a ?f . ?v a ?f => ?u = ?v ;
             {stem}qc4 | ?c {qualified} 1 . ?c {of} Thing . {two} => ?u = ?v ;"
        );
    }
    table
}

/// The table of `owl-rl`, but for its datatypes.
pub fn profile() -> String {
    let maximums = upper_bounds("cls-max", "maxCardinality", "maxQualifiedCardinality");
    [EQUALITY, PROPERTIES, CLASSES, &maximums, SCHEMA].concat()
}

/// The table of what `owl-rl+` adds.
pub fn additions() -> String {
    upper_bounds("exact-", "cardinality", "qualifiedCardinality") + ADDITIONS
}
