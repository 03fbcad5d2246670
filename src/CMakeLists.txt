serenade_layer(core fmt::fmt absl::flat_hash_map ${SERENADE_XXHASH_LIBRARY})
serenade_layer(traffic serenade_core)
