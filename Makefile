# `make run` opens the window, `make run ARGS="analyze x^2+y^2=1"` runs a command, `make test` checks everything,
# and `make package` builds a .deb and a tarball. Each installs the system packages that it finds missing.

.PHONY: run test package

TARGET = $(or $(CARGO_TARGET_DIR),target)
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
	@sh .ci/packages build window mpi test
	cargo fmt --all --check
	rustfmt --check --edition 2024 tests/fuzz/parse.rs
	shellcheck .ci/run .ci/packages app/package/build app/package/notices
	cargo check --workspace --locked --features mpi
	cargo clippy --workspace --all-targets --locked -- -D warnings
	cargo clippy --workspace --all-targets --locked --features mpi -- -D warnings
	cargo clippy -p acnode-compute --all-targets --locked --no-default-features -- -D warnings
	cargo test --workspace --locked --no-fail-fast
	cargo test --workspace --locked --features mpi --test suite cluster::

package:
	@sh .ci/packages build package
	cargo build --release --locked
	sh app/package/build "$(TARGET)/release/acnode" "$(TARGET)/dist"
