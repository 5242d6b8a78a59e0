# Sourced by the launchers: finds Java and the jar, then becomes the program.
# usage: launch MODULE [JVM OPTION ...] -- ARGUMENT ...
launch() {
  local module=$1 options=()
  shift
  while [ "$1" != -- ]; do
    options+=("$1")
    shift
  done
  shift
  local target=$root/$module/target java=${JAVA_HOME:+$JAVA_HOME/bin/}java
  if [ ! -f "$target/$module.jar" ]; then
    echo "${0##*/}: not built yet; run make in $root" >&2
    exit 1
  fi
  if ! command -v "$java" >/dev/null; then
    echo "${0##*/}: Java 17 or later is needed; on Debian: apt-get install default-jre-headless" >&2
    exit 1
  fi
  # bin/warm-up makes the archive of classes. One that does not match is passed over in silence.
  [ ! -f "$target/$module.jsa" ] || options+=("-XX:SharedArchiveFile=$target/$module.jsa")
  # shellcheck disable=SC2086 # JOLSRD_JAVA_OPTS holds several words.
  exec -a "${0##*/}" "$java" -XX:+UseSerialGC -XX:-UsePerfData -Xlog:disable \
    -Dsun.misc.unsafe.memory.access=allow "${options[@]}" ${JOLSRD_JAVA_OPTS-} -jar "$target/$module.jar" "$@"
}
