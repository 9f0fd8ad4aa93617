"""What a tariff states besides its rates: credits, fees, penalties, connection, quality and coefficients."""
