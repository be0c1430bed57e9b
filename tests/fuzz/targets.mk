# Builds with sanitizers.
