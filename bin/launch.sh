# Sourced by the scripts, which set $root to a checkout or an installation. An installation starts
# its programs through native/launcher instead, which does the same as launch() here.
java=${JAVA_HOME:+$JAVA_HOME/bin/}java
[ ! -d "$root/runtime" ] || java=$root/runtime/bin/java

# Sets $jar and $options to those of a module.
select_module() {
  local jni=$root/java/jni
  jar=$root/java/$1.jar
  [ -d "$root/java" ] || jar=$root/$1/target/$1.jar jni=$root/daemon/target/jni
  options=("@$root/bin/common.options" "@$root/bin/$1.options" "-Djffi.boot.library.path=$jni")
}

# Becomes the program, so that signals reach it.
# usage: launch MODULE [JVM OPTION ...] -- ARGUMENT ...
launch() {
  select_module "$1"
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
  exec -a "${0##*/}" "$java" "${options[@]}" ${JOLSRD_JAVA_OPTS-} -jar "$jar" "$@"
}
