"""The wheel check: installs Taryfa outside the checkout, and uses it as its documentation says."""
