//! Times many calls of `Closure::with` on one closure: `with FILE [REGIME [CALLS]]`.
//!
//! The file holds LUBM data. Each call adds ten triples about a new student, who is linked to a
//! department, courses and a professor of that data. The result is one line of JSON.

use rdfs_reason::oxrdf::vocab::rdf;
use rdfs_reason::oxrdf::{Literal, NamedNode, Term, Triple};
use rdfs_reason::{Graph, Reasoner};
use std::error::Error;
use std::time::{Duration, Instant};

/// No call starts after this long, so that a slow `with` still gives a figure.
const PATIENCE: Duration = Duration::from_secs(30);

fn ub(name: &str) -> NamedNode {
    NamedNode::new_unchecked(format!(
        "http://swat.cse.lehigh.edu/onto/univ-bench.owl#{name}"
    ))
}

/// The terms of the data that new students are linked to.
struct Campus {
    departments: Vec<Term>,
    courses: Vec<Term>,
    professors: Vec<Term>,
    universities: Vec<Term>,
}

impl Campus {
    fn of(data: &Graph) -> Result<Self, String> {
        let values = |property| {
            let triples = data
                .triples()
                .matching(None, Some(ub(property).as_ref()), None);
            let values: Vec<_> = triples.map(|triple| triple.object).collect();
            if values.is_empty() {
                return Err(format!(
                    "the data has no ub:{property}, so it is not LUBM's"
                ));
            }
            Ok(values)
        };
        Ok(Self {
            departments: values("worksFor")?,
            courses: values("teacherOf")?,
            professors: values("advisor")?,
            universities: values("doctoralDegreeFrom")?,
        })
    }

    fn new_student(&self, number: usize, random: &mut fastrand::Rng) -> [Triple; 10] {
        let student = NamedNode::new_unchecked(format!("http://example.org/Student{number}"));
        let paper = NamedNode::new_unchecked(format!("http://example.org/Paper{number}"));
        let text = |text: String| Term::from(Literal::from(text));
        let mut any = |terms: &[Term]| terms[random.usize(..terms.len())].clone();
        let has = |property, value| Triple::new(student.clone(), ub(property), value);
        [
            Triple::new(student.clone(), rdf::TYPE, ub("GraduateStudent")),
            has("name", text(format!("Student{number}"))),
            has("emailAddress", text(format!("student{number}@example.org"))),
            has("memberOf", any(&self.departments)),
            has("takesCourse", any(&self.courses)),
            has("takesCourse", any(&self.courses)),
            has("advisor", any(&self.professors)),
            has("undergraduateDegreeFrom", any(&self.universities)),
            Triple::new(paper.clone(), rdf::TYPE, ub("Publication")),
            Triple::new(paper, ub("publicationAuthor"), student.clone()),
        ]
    }
}

fn main() -> Result<(), Box<dyn Error>> {
    // `cargo bench` passes `--bench`.
    let mut arguments = std::env::args()
        .skip(1)
        .filter(|word| !word.starts_with('-'));
    let Some(path) = arguments.next() else {
        eprintln!("usage: with FILE [REGIME [CALLS]]");
        return Ok(());
    };
    let regime = arguments.next().as_deref().unwrap_or("owl-rl").parse()?;
    let wanted_calls: usize = arguments.next().as_deref().unwrap_or("10000").parse()?;

    let data = Graph::read([path])?;
    let campus = Campus::of(&data)?;
    let mut random = fastrand::Rng::with_seed(1);
    let students: Vec<_> = (0..wanted_calls)
        .map(|number| campus.new_student(number, &mut random))
        .collect();

    let start = Instant::now();
    let closure = Reasoner::new(regime).close(data)?;
    let close_seconds = start.elapsed().as_secs_f64();

    let start = Instant::now();
    let mut calls = 0;
    for triples in students {
        let is_person = Triple::new(triples[0].subject.clone(), rdf::TYPE, ub("Person"));
        // Asking for an inference keeps a lazy `with` from putting its work off.
        if !closure.with(triples)?.contains(&is_person) {
            return Err(format!("{is_person} was not inferred").into());
        }
        calls += 1;
        if start.elapsed() > PATIENCE {
            break;
        }
    }
    let report = serde_json::json!({
        "calls": calls,
        "with_seconds": start.elapsed().as_secs_f64(),
        "close_seconds": close_seconds,
    });
    println!("{report}");
    Ok(())
}
