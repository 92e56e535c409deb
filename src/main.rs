//! The `repere` program.

fn main() -> std::process::ExitCode {
    repere::main()
}
