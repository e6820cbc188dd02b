# `make run` opens the window, `make run ARGS="analyze x^2+y^2=1"` runs a command, and `make test` checks everything.
# Each installs the system packages that it finds missing.

.PHONY: run test

OPENING = 2x^4 - 3x^2y + y^4 - 2y^3 + y^2
HAS_DISPLAY = $(DISPLAY)$(WAYLAND_DISPLAY)$(filter-out Linux %BSD,$(shell uname))

run:
ifneq ($(strip $(ARGS)),)
	@sh .ci/packages build $(if $(HAS_DISPLAY),window)
	@cargo run --release --locked -- $(ARGS)
else ifneq ($(HAS_DISPLAY),)
	@sh .ci/packages build window
	@cargo run --release --locked
else
	@sh .ci/packages build
	@cargo run --release --locked -- render "$(OPENING)" --layers grid,axes,critical-points -o acnode.png
	@echo "There is no display, so the opening picture was written to acnode.png."
endif

test:
	@sh .ci/packages build window test
	cargo fmt --all --check
	rustfmt --check --edition 2024 tests/fuzz/parse.rs
	shellcheck .ci/run .ci/packages
	cargo check --workspace --locked
	cargo clippy --workspace --all-targets --locked -- -D warnings
	cargo test --workspace --locked --no-fail-fast
