fn main() -> std::process::ExitCode {
    puiseux::main()
}
