//! Shell completions and manual pages, made from the definitions of the arguments.

use clap::CommandFactory;

use crate::{Cli, Failure};

#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  furet completions bash > ~/.local/share/bash-completion/completions/furet"
)]
pub struct Completions {
    shell: clap_complete::Shell,
}

impl Completions {
    pub fn write(self, out: &mut Vec<u8>) {
        clap_complete::generate(self.shell, &mut Cli::command(), "furet", out);
    }
}

#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  furet man find | man -l -\n  furet man > ~/.local/share/man/man1/furet.1"
)]
pub struct Man {
    /// The command whose page is wanted
    command: Option<String>,
}

impl Man {
    pub fn write(self, out: &mut Vec<u8>) -> Result<(), Failure> {
        let mut command = Cli::command();
        command.build();
        if let Some(name) = self.command {
            command = command
                .find_subcommand(&name)
                .ok_or(format!("no command is named {name:?}"))?
                .clone();
        }
        Ok(clap_mangen::Man::new(command).render(out)?)
    }
}
