<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform"
    xmlns:z="http://indexdata.com/zebra-2.0">
  <xsl:template match="/*">
    <z:record z:type="update"><z:index name="idn:w"><xsl:value-of select="*[@tag='001']"/></z:index></z:record>
  </xsl:template>
</xsl:stylesheet>
