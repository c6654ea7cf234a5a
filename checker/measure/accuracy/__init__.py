"""What surveyed points show about a delivery, and what the delivery shows about them."""
