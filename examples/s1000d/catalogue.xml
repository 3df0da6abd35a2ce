<?xml version="1.0" encoding="UTF-8"?>
<!-- An invented module of S1000D 4.1. It lacks the status section that the schema requires. -->
<!DOCTYPE dmodule [
  <!NOTATION cgm PUBLIC "-//USA-DOD//NOTATION Computer Graphics Metafile//EN">
  <!ENTITY ICN-PUMP0-00002-001-01 SYSTEM "ICN-PUMP0-00002-001-01.CGM" NDATA cgm>
]>
<dmodule>
  <identAndStatusSection>
    <dmAddress>
      <dmIdent>
        <dmCode modelIdentCode="PUMP" systemDiffCode="A" systemCode="00" subSystemCode="0"
          subSubSystemCode="0" assyCode="00" disassyCode="00" disassyCodeVariant="A"
          infoCode="941" infoCodeVariant="A" itemLocationCode="D"/>
        <language languageIsoCode="en" countryIsoCode="GB"/>
        <issueInfo issueNumber="001" inWork="00"/>
      </dmIdent>
      <dmAddressItems>
        <issueDate year="2026" month="01" day="01"/>
        <dmTitle><techName>Centrifugal pump CP-40</techName><infoName>Parts</infoName></dmTitle>
      </dmAddressItems>
    </dmAddress>
  </identAndStatusSection>
  <content>
    <illustratedPartsCatalog>
      <figure id="fig-1">
        <title>Pump</title>
        <graphic infoEntityIdent="ICN-PUMP0-00002-001-01"/>
      </figure>
      <catalogSeqNumber figureNumber="01" item="001" indenture="2">
        <itemSeqNumber itemSeqNumberValue="00A">
          <quantityPerNextHigherAssy>4</quantityPerNextHigherAssy>
          <partRef manufacturerCodeValue="PUMP0" partNumberValue="CP-0816"/>
          <partSegment><itemIdentData><descrForPart>Casing bolt</descrForPart></itemIdentData></partSegment>
        </itemSeqNumber>
      </catalogSeqNumber>
      <catalogSeqNumber figureNumber="01" item="002" indenture="2">
        <itemSeqNumber itemSeqNumberValue="00A">
          <quantityPerNextHigherAssy>1</quantityPerNextHigherAssy>
          <partRef manufacturerCodeValue="PUMP0" partNumberValue="CP-1100"/>
          <partSegment><itemIdentData><descrForPart>Casing</descrForPart></itemIdentData></partSegment>
        </itemSeqNumber>
      </catalogSeqNumber>
      <catalogSeqNumber figureNumber="01" item="003" indenture="2">
        <itemSeqNumber itemSeqNumberValue="00A">
          <quantityPerNextHigherAssy>1</quantityPerNextHigherAssy>
          <partRef manufacturerCodeValue="PUMP0" partNumberValue="CP-1210"/>
          <partSegment><itemIdentData><descrForPart>Impeller</descrForPart></itemIdentData></partSegment>
        </itemSeqNumber>
      </catalogSeqNumber>
      <catalogSeqNumber figureNumber="01" item="004" indenture="2">
        <itemSeqNumber itemSeqNumberValue="00A">
          <quantityPerNextHigherAssy>1</quantityPerNextHigherAssy>
          <partRef manufacturerCodeValue="PUMP0" partNumberValue="CP-1305"/>
          <partSegment><itemIdentData><descrForPart>Gasket</descrForPart></itemIdentData></partSegment>
        </itemSeqNumber>
      </catalogSeqNumber>
      <catalogSeqNumber figureNumber="01" item="005" indenture="2">
        <itemSeqNumber itemSeqNumberValue="00A">
          <quantityPerNextHigherAssy>1</quantityPerNextHigherAssy>
          <partRef manufacturerCodeValue="PUMP0" partNumberValue="CP-1400"/>
          <partSegment><itemIdentData><descrForPart>Back plate</descrForPart></itemIdentData></partSegment>
        </itemSeqNumber>
      </catalogSeqNumber>
      <catalogSeqNumber figureNumber="01" item="006" indenture="2">
        <itemSeqNumber itemSeqNumberValue="00A">
          <quantityPerNextHigherAssy>1</quantityPerNextHigherAssy>
          <partRef manufacturerCodeValue="PUMP0" partNumberValue="CP-2010"/>
          <partSegment><itemIdentData><descrForPart>Shaft</descrForPart></itemIdentData></partSegment>
        </itemSeqNumber>
      </catalogSeqNumber>
      <catalogSeqNumber figureNumber="01" item="007" indenture="2">
        <itemSeqNumber itemSeqNumberValue="00A">
          <quantityPerNextHigherAssy>1</quantityPerNextHigherAssy>
          <partRef manufacturerCodeValue="PUMP0" partNumberValue="CP-2204"/>
          <partSegment><itemIdentData><descrForPart>Ball bearing</descrForPart></itemIdentData></partSegment>
        </itemSeqNumber>
      </catalogSeqNumber>
      <catalogSeqNumber figureNumber="01" item="008" indenture="2">
        <itemSeqNumber itemSeqNumberValue="00A">
          <quantityPerNextHigherAssy>1</quantityPerNextHigherAssy>
          <partRef manufacturerCodeValue="PUMP0" partNumberValue="CP-2300"/>
          <partSegment><itemIdentData><descrForPart>Bearing housing</descrForPart></itemIdentData></partSegment>
        </itemSeqNumber>
      </catalogSeqNumber>
      <!-- The figure lacks this item, for `webcgm check` to find. -->
      <catalogSeqNumber figureNumber="01" item="009" indenture="2">
        <itemSeqNumber itemSeqNumberValue="00A">
          <quantityPerNextHigherAssy>1</quantityPerNextHigherAssy>
          <partRef manufacturerCodeValue="PUMP0" partNumberValue="CP-2012"/>
          <partSegment><itemIdentData><descrForPart>Shaft key</descrForPart></itemIdentData></partSegment>
        </itemSeqNumber>
      </catalogSeqNumber>
    </illustratedPartsCatalog>
  </content>
</dmodule>
