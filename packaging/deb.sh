#!/bin/bash
# deb.sh DIR LIBNETCDF: builds DIR/fsikit_VERSION_ARCHITECTURE.deb. It needs no root. LIBNETCDF is
# the name of the library that the tools load as they run, which dpkg-shlibdeps cannot see.
set -euo pipefail
umask 022

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
tree=$work/debian/fsikit
architecture=$(dpkg --print-architecture)
package=$1/fsikit_${VERSION}_$architecture.deb

# The packages under a heading of packages.txt.
packages_to() {
    sed -n "/^# To $1\$/,/^\$/{/^[^#]/p}" packages.txt
}

linked_packages() {
    touch "$work/debian/control"
    (cd "$work" && dpkg-shlibdeps -O "${programs[@]}") | sed 's/^shlibs:Depends=//; s/, /\n/g'
}

loaded_package() {
    dpkg-query --search "*/$1" | sed 's/:.*//; q'
}

commas() {
    sort -u | sed -z 's/\n$//; s/\n/, /g'
}

mkdir -p "$tree/usr" "$tree/DEBIAN"
packaging/stage.sh "$tree/usr"
mapfile -t programs < <(find "$tree/usr/lib/fsikit" -type f \
    \( -path '*/lib/fsikit/bin/*' ! -name fsikit -o -name '*.so' \))
strip "${programs[@]}"
strip --strip-debug "$tree/usr/lib/libfsikit.a"
gzip -9n "$tree"/usr/share/man/*/*
ln -s LICENSE "$tree/usr/share/doc/fsikit/copyright"

# The pipelines run make and awk, and need env --default-signal and setpriv --pdeathsig.
linked=$(linked_packages)
loaded=$(loaded_package "$2")
[[ ! -d $tree/usr/lib/fsikit/plugins ]] || loaded+=$'\n'openmpi-bin
depends=$(printf '%s\n' "$linked" "$loaded" "$(packages_to run)" make 'mawk | awk' \
    'coreutils (>= 8.31)' 'util-linux (>= 2.33)' | commas)

cat >"$tree/DEBIAN/control" <<END
Package: fsikit
Version: $VERSION
Architecture: $architecture
Maintainer: ${DEBFULLNAME:-Local build} <${DEBEMAIL:-root@localhost}>
Installed-Size: $(du -sk "$tree/usr" | cut -f1)
Depends: $depends
Suggests: $({ packages_to build && printf '%s\n' bash-completion paraview pkgconf python3-netcdf4; } | grep -vx make | commas)
Section: science
Priority: optional
Description: small Unix programs for fluid-structure interaction
 Couples incompressible flow with elastic solids, thin walls and rigid bodies
 in 2D and 3D, from a Gmsh mesh and a short case file. The time step and the
 coupling adapt by themselves.
END
(cd "$tree" && find usr -type f -print0 | sort -z | xargs -0 md5sum >DEBIAN/md5sums)
dpkg-deb --root-owner-group -Zgzip --build "$tree" "$package" >/dev/null
echo "$package"
