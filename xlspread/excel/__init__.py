"""The spreadsheet front: function declarations, cell conversion and generated VBA."""
