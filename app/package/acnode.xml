<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-acnode">
    <comment>Acnode document</comment>
    <sub-class-of type="text/plain"/>
    <icon name="acnode"/>
    <glob pattern="*.acnode"/>
  </mime-type>
</mime-info>
