//! What the program says about itself.

use crate::args::{self, Cli};
use clap::CommandFactory;
use rdfs_reason::unstable::{REGIMES, export};

pub fn rules(args: &args::Rules) -> String {
    match &args.regime {
        Some(regime) => export(regime, args.to),
        None => REGIMES
            .iter()
            .map(|regime| format!("{:<12}{}\n", regime.name, regime.summary))
            .collect(),
    }
}

pub fn completions(shell: clap_complete::Shell) -> Vec<u8> {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Cli::command(), "reason", &mut script);
    script
}

/// One page, with a section for each command.
pub fn man() -> std::io::Result<Vec<u8>> {
    let mut program = Cli::command().disable_help_subcommand(true);
    program.build();
    let (top, mut page) = (clap_mangen::Man::new(program.clone()), Vec::new());
    top.render_title(&mut page)?;
    top.render_name_section(&mut page)?;
    top.render_synopsis_section(&mut page)?;
    let verbatim = |text: &str| {
        format!(
            ".nf\n\\&{}\n.fi\n",
            text.replace('\\', "\\e")
                .replace('-', "\\-")
                .replace('\n', "\n\\&")
        )
    };
    page.extend(
        format!(
            ".SH OVERVIEW\n{}",
            verbatim(
                &program
                    .get_after_help()
                    .map(ToString::to_string)
                    .unwrap_or_default()
            )
        )
        .bytes(),
    );
    for command in program.get_subcommands() {
        let (man, mut section) = (clap_mangen::Man::new(command.clone()), Vec::new());
        man.render_description_section(&mut section)?;
        man.render_synopsis_section(&mut section)?;
        man.render_options_section(&mut section)?;
        let section = String::from_utf8_lossy(&section).replace(".SH ", ".SS ");
        let examples = verbatim(
            &command
                .get_after_help()
                .map(ToString::to_string)
                .unwrap_or_default(),
        );
        page.extend(
            format!(
                ".SH \"REASON {}\"\n{section}.PP\n{examples}",
                command.get_name().to_uppercase()
            )
            .bytes(),
        );
    }
    top.render_version_section(&mut page)?;
    Ok(page)
}
