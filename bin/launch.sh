# Sourced by the launchers, which set $root to a checkout or an installation.
java=${JAVA_HOME:+$JAVA_HOME/bin/}java
# Class archives that stay at their address are shared with the page cache, not copied.
# jnr's generated bindings would cost more to make than our few native calls save.
common_options=(-XX:+UseSerialGC -XX:-UsePerfData -Xlog:disable -Dsun.misc.unsafe.memory.access=allow
  -XX:+UnlockDiagnosticVMOptions -XX:ArchiveRelocationMode=0 -Djnr.ffi.asm.enabled=false)

jar_of() {
  if [ -d "$root/java" ]; then echo "$root/java/$1.jar"; else echo "$root/$1/target/$1.jar"; fi
}

# Becomes the program, so that signals reach it.
# usage: launch MODULE [JVM OPTION ...] -- ARGUMENT ...
launch() {
  local jar options=()
  jar=$(jar_of "$1")
  shift
  while [ "$1" != -- ]; do
    options+=("$1")
    shift
  done
  shift
  if [ ! -f "$jar" ]; then
    echo "${0##*/}: not built yet; run make in $root" >&2
    exit 1
  fi
  if ! command -v "$java" >/dev/null; then
    echo "${0##*/}: Java 17 or later is needed; on Debian: apt-get install default-jre-headless" >&2
    exit 1
  fi
  [ ! "${jar%.jar}.jsa" -nt "$jar" ] || options+=("-XX:SharedArchiveFile=${jar%.jar}.jsa")
  # shellcheck disable=SC2086 # JOLSRD_JAVA_OPTS holds several words.
  exec -a "${0##*/}" "$java" "${common_options[@]}" "${options[@]}" ${JOLSRD_JAVA_OPTS-} -jar "$jar" "$@"
}
