package org.jolsrd.rate;

import java.util.LinkedHashMap;
import java.util.Map;
import org.jolsrd.lqe.SnrMap;
import org.jolsrd.lqe.StoredMaps;
import org.jolsrd.olsr.net.MacAddress;
import org.jspecify.annotations.Nullable;

/** A radio's maps. They outlast their stations; past the limit, the least recently used goes. */
public final class MapShelf {
  private final Map<MacAddress, SnrMap> maps = new LinkedHashMap<>();
  private @Nullable SnrMap seed;

  MapShelf() {}

  SnrMap use(MacAddress mac) {
    SnrMap map = maps.get(mac);
    return put(mac, map != null ? map : seed != null ? seed.copy() : new SnrMap());
  }

  private SnrMap put(MacAddress mac, SnrMap map) {
    maps.remove(mac);
    maps.put(mac, map);
    if (maps.size() > StoredMaps.MAX_MAPS) {
      maps.remove(maps.keySet().iterator().next());
    }
    return map;
  }

  /** Takes over maps, in place of those for the same stations. A seed replaces all blank ones. */
  public void restore(StoredMaps stored) {
    if (stored.seed() != null) {
      seed = stored.seed().copy();
      maps.values().removeIf(SnrMap::isBlank);
    }
    stored.maps().forEach((mac, map) -> put(mac, map.copy()));
  }

  /** A copy of all that was learnt, which any thread may read. */
  public StoredMaps export() {
    Map<MacAddress, SnrMap> copies = new LinkedHashMap<>();
    maps.forEach((mac, map) -> copies.put(mac, map.copy()));
    copies.values().removeIf(SnrMap::isBlank);
    return new StoredMaps(seed, copies);
  }

  /** A copy of one station's map, or null. */
  public @Nullable SnrMap export(MacAddress mac) {
    SnrMap map = maps.get(mac);
    return map == null ? null : map.copy();
  }
}
