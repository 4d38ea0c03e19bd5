# shellcheck shell=bash
# Sourced by the commands in this folder, which set $root to the top of the source tree.

# A folder of its own: this build skips tests and lint, and must not pass for a checked one.
folder=target/launch

fail() {
  echo "$(basename "$0"): $1" >&2
  exit 1
}

# is_built MODULE: whether no source is newer than the class path that the last build wrote.
is_built() {
  local stamp=$root/$1/$folder/classpath sources=("$root/pom.xml") module
  # A class path that names another place belongs to a tree that has since been moved.
  [[ -f $stamp ]] && grep -qF "$root/" "$stamp" || return 1
  for module in format errors interchange udfs connector engine catalyst-extensions "$1"; do
    [[ -d $root/$module/$folder ]] || return 1
    sources+=("$root/$module/pom.xml" "$root/$module/src")
  done
  [[ -z $(find "${sources[@]}" -path '*/src/test' -prune -o -newer "$stamp" -print -quit) ]]
}

build() {
  local log=$root/$folder/build.log
  command -v mvn >/dev/null || fail "Maven is needed to build. Install it and put mvn on the PATH."
  echo "Building (first use, or the sources changed); the log is $log" >&2
  mkdir -p "$root/$folder"
  rm -f "$root/$1/$folder/classpath"
  # The test-compile phase compiles nothing here, but lets Maven resolve the modules' test jars.
  if ! (cd "$root" && mvn --batch-mode -pl "$1" -am test-compile dependency:build-classpath \
    -Dbuild.folder="$folder" -Dmaven.test.skip=true -Derrorprone=-Xlint:none \
    -DincludeScope=compile -Dmdep.outputFile="$folder/classpath") >"$log" 2>&1 </dev/null; then
    grep -m 20 '^\[ERROR\]' "$log" >&2 || tail -n 20 "$log" >&2
    fail "the build failed; see $log"
  fi
}

# The JVM's first line is a warning that the Vector API is incubating, and no option turns it off.
drop_incubator_warning() {
  local first
  trap '' INT
  IFS= read -r first || return 0
  [[ $first == "WARNING: Using incubator modules"* ]] || echo "$first"
  exec cat
}

# launch MODULE [JVM_OPTION...] MAIN_CLASS [ARGUMENT...]: builds if need be, then becomes the JVM.
launch() {
  local module=$1 java=${JAVA_HOME:+$JAVA_HOME/bin/}java
  shift
  command -v "$java" >/dev/null || fail "Java 17 or later is needed. Install it, or set JAVA_HOME."
  is_built "$module" || build "$module"
  export SPARK_LOCAL_IP=${SPARK_LOCAL_IP:-127.0.0.1}
  # shellcheck disable=SC2086 # JAVA_OPTS holds several words.
  exec "$java" "@$root/config/jvm.options" ${JAVA_OPTS:-} \
    -cp "$root/$module/$folder/classes:$(<"$root/$module/$folder/classpath")" "$@" \
    2> >(drop_incubator_warning >&2)
}
