# The node goes on using these files, but they belong to olsrd's package, and purging that would delete
# them. Shipping them in ours would have dpkg replace them or ask questions. dpkg purges no file that
# is diverted, and without --rename none is moved.
olsrd_files="/etc/olsrd/olsrd.conf /etc/default/olsrd /etc/init.d/olsrd"

olsrd_state() {
  dpkg-query -W -f '${db:Status-Status}' olsrd 2>/dev/null || true
}

keep_olsrd_files() {
  case $(olsrd_state) in '' | not-installed) return ;; esac
  for file in $olsrd_files; do
    [ -n "$(dpkg-divert --listpackage "$file")" ] ||
      dpkg-divert --quiet --package "$DPKG_MAINTSCRIPT_PACKAGE" --no-rename --divert "$file.olsrd-package" --add "$file"
  done
  if [ "$(olsrd_state)" = config-files ]; then
    # All that this script has left to do is to take the init script out of the boot sequence.
    script=$(dpkg-query --control-path olsrd postrm)
    [ -z "$script" ] || rm -f "$script"
  fi
}

# Before olsrd's package can come back, which must find its files in their places.
release_olsrd_files() {
  for file in $olsrd_files; do
    [ "$(dpkg-divert --listpackage "$file")" != "$DPKG_MAINTSCRIPT_PACKAGE" ] ||
      dpkg-divert --quiet --package "$DPKG_MAINTSCRIPT_PACKAGE" --no-rename --remove "$file"
  done
}
