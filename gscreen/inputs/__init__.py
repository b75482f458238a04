"""What users hand in: ions, nuclei and their own tables."""
