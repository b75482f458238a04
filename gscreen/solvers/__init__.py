"""From checked inputs to a record, by way of the all-order engine or the Hylleraas solver."""
