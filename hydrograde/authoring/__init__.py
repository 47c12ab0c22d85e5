"""What instructors bring of their own: tables of variants, catalogues and assignments. Also reference answers."""
