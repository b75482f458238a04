"""The g factor of 1s² 2s to all orders in the Coulomb and Breit interactions. See docs/theory/more-photons.md."""
