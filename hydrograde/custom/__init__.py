"""What instructors bring of their own: tables of variants, catalogues and assignments."""
