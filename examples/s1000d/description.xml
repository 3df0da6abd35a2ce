<?xml version="1.0" encoding="UTF-8"?>
<!-- An invented module of S1000D 4.1. It lacks the status section that the schema requires. -->
<!DOCTYPE dmodule [
  <!NOTATION cgm PUBLIC "-//USA-DOD//NOTATION Computer Graphics Metafile//EN">
  <!ENTITY ICN-PUMP0-00001-001-01 SYSTEM "../sample.cgm" NDATA cgm>
]>
<dmodule>
  <identAndStatusSection>
    <dmAddress>
      <dmIdent>
        <dmCode modelIdentCode="PUMP" systemDiffCode="A" systemCode="00" subSystemCode="0"
          subSubSystemCode="0" assyCode="00" disassyCode="00" disassyCodeVariant="A"
          infoCode="041" infoCodeVariant="A" itemLocationCode="A"/>
        <language languageIsoCode="en" countryIsoCode="GB"/>
        <issueInfo issueNumber="001" inWork="00"/>
      </dmIdent>
      <dmAddressItems>
        <issueDate year="2026" month="01" day="01"/>
        <dmTitle><techName>Centrifugal pump CP-40</techName><infoName>Description</infoName></dmTitle>
      </dmAddressItems>
    </dmAddress>
  </identAndStatusSection>
  <content>
    <description>
      <figure id="fig-1">
        <title>Exploded view</title>
        <graphic infoEntityIdent="ICN-PUMP0-00001-001-01">
          <hotspot id="hot-3" applicationStructureIdent="callout-3" applicationStructureName="item-3"
            hotspotTitle="Impeller, bronze">
            <internalRef internalRefId="par-impeller"/>
          </hotspot>
          <hotspot id="hot-7" applicationStructureIdent="callout-7" applicationStructureName="item-7"
            hotspotTitle="Ball bearing, sealed for life">
            <dmRef>
              <dmRefIdent>
                <dmCode modelIdentCode="PUMP" systemDiffCode="A" systemCode="00" subSystemCode="0"
                  subSubSystemCode="0" assyCode="00" disassyCode="00" disassyCodeVariant="A"
                  infoCode="941" infoCodeVariant="A" itemLocationCode="D"/>
              </dmRefIdent>
            </dmRef>
          </hotspot>
        </graphic>
      </figure>
      <para id="par-impeller">The <internalRef internalRefId="hot-3"/> throws the water outwards.</para>
    </description>
  </content>
</dmodule>
