"""What every other package uses: errors, notes, files and names."""
