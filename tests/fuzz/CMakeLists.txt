# Fuzz targets for the traffic readers.
