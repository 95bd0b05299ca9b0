# shellcheck shell=bash
# Opens pages in headless browsers, for the tests and the benchmark. CHROMIUM and FIREFOX may name
# other programs than Debian's.

# It asks the network for nothing, and prints what a page logs.
write_firefox_profile() { # FOLDER
    local preference
    for preference in devtools.console.stdout.content:true network.dns.disabled:true \
        network.captive-portal-service.enabled:false network.connectivity-service.enabled:false \
        datareporting.policy.dataSubmissionEnabled:false browser.aboutwelcome.enabled:false \
        browser.preonboarding.enabled:false termsofuse.bypassNotification:true; do
        echo "user_pref('${preference%:*}', ${preference#*:});"
    done >"$1/user.js"
}

# Replaces the shell.
start_browser() { # chromium|firefox PAGE WIDTH PROFILE
    if [[ $1 == firefox ]]; then
        write_firefox_profile "$4"
        HOME=$4 MOZ_HEADLESS_WIDTH=$3 MOZ_HEADLESS_HEIGHT=900 exec "${FIREFOX:-firefox-esr}" \
            --headless --no-remote --profile "$4" "--window-size=$3,900" "file://$2"
    fi
    local flags=(--headless --disable-gpu --disable-quic --no-first-run --disable-sync
        --disable-background-networking --disable-component-update --enable-logging=stderr
        --host-resolver-rules='MAP * ~NOTFOUND' --remote-debugging-pipe
        --user-data-dir="$4" "--window-size=$3,900")
    (($(id -u) != 0)) || flags+=(--no-sandbox) # it does not start as root otherwise
    # It stays open only while that pipe is.
    mkfifo "$4/pipe"
    exec "${CHROMIUM:-chromium}" "${flags[@]}" "file://$2" 3<>"$4/pipe" 4>/dev/null
}

# Prints what the page's script logs between [[ and ]], or fails after two minutes without that.
verdict_in() { # chromium|firefox PAGE WIDTH
    local profile verdict="" tries
    profile=$(mktemp -d)
    start_browser "$1" "$(realpath "$2")" "$3" "$profile" >"$profile.log" 2>&1 &
    local browser=$!
    for ((tries = 0; tries < 1200 && ${#verdict} == 0; tries++)); do
        sleep 0.1
        verdict=$(sed -n 's/.*\[\[\(.*\)\]\].*/\1/p' "$profile.log")
        kill -0 "$browser" 2>/dev/null || break
    done
    kill "$browser" 2>/dev/null || true
    wait "$browser" || true
    [[ -n $verdict ]] || tail "$profile.log" >&2
    rm -rf "$profile" "$profile.log" 2>/dev/null || true # its helpers may still be writing
    echo "$verdict"
    [[ -n $verdict ]]
}

# Adds ES modules to a page as one script, as the build does with those of the report.
append_modules() { # PAGE MODULE...
    {
        echo "<script type='module'>"
        awk '/^import /, /;$/ { next } { sub(/^export /, ""); print }' "${@:2}"
        echo "</script>"
    } >>"$1"
}
