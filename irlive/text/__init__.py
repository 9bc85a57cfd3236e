"""What every reader shares: decoding bytes, driving PLY, and telling the languages apart."""
