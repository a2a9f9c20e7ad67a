# Replaces the shell by a JVM that runs $jar with the shell's arguments. The launchers source it.
# ROWLOCK_JAVA_OPTS goes to the JVM; JAVA_HOME, if set, chooses it.
java=${JAVA_HOME:+$JAVA_HOME/bin/}java
if ! command -v "$java" >/dev/null; then
  echo "rowlock: cannot find $java: install Java 17 or later, or set JAVA_HOME" >&2
  exit 1
fi

tuning=
if [[ ${1:-} == serve ]]; then
  # A request is a long path with no hot loop. Less inlining compiles it in about half the time.
  tuning="-XX:MaxInlineLevel=6 -XX:FreqInlineSize=100 -XX:InlineSmallCode=1000"
  # Rows are read at random, and huge pages spare the TLB. The JVM warns where there are none.
  if grep -qsE '\[(madvise|always)]' /sys/kernel/mm/transparent_hugepage/enabled; then
    tuning+=" -XX:+UseTransparentHugePages"
  fi
fi

set -f # The options are split into words, but not matched against file names.
# shellcheck disable=SC2086
exec "$java" $tuning ${ROWLOCK_JAVA_OPTS:-} -jar "$jar" "$@"
