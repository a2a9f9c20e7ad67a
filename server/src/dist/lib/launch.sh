# Replaces the shell by a JVM that runs $jar with the shell's arguments. The launchers source it.
# ROWLOCK_JAVA_OPTS goes to the JVM; JAVA_HOME, if set, chooses it.
java=${JAVA_HOME:+$JAVA_HOME/bin/}java
if ! command -v "$java" >/dev/null; then
  echo "rowlock: cannot find $java: install Java 17 or later, or set JAVA_HOME" >&2
  exit 1
fi

set -f # The options are split into words, but not matched against file names.
# shellcheck disable=SC2086
exec "$java" ${ROWLOCK_JAVA_OPTS:-} -jar "$jar" "$@"
