fn main() -> std::process::ExitCode {
    acnode::run()
}
